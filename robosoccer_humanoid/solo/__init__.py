"""One player in MuJoCo, which knows the field only through its rendered cameras."""
