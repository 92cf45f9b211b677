"""A Nao-class humanoid player. Simulating its body needs the `humanoid` extra."""
