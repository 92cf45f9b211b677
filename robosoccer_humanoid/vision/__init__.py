"""The humanoid's vision: two YUYV pictures and their cameras' poses in, `Percepts` out."""
