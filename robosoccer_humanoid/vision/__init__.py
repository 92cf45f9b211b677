"""What a humanoid sees: two YUYV pictures and the head's pose in, `Percepts` out."""
