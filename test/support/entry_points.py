"""Registers plug-ins as pip would."""


def install_entry_points(monkeypatch, folder, entry_points):
    """Puts `folder` on sys.path, with a package in it that has this entry_points.txt."""
    info = folder / "club-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: club\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(entry_points)
    monkeypatch.syspath_prepend(folder)
