"""From commands to bytes on a radio, and back."""
