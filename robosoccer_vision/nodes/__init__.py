"""The camera and detector nodes."""
