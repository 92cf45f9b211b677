from robosoccer_console.calibrating import destination


def test_only_the_match_s_own_file_is_ever_replaced(tmp_path):
    scratch, own = tmp_path / "run", tmp_path / "pitch.yaml"
    assert destination(str(own), tmp_path, scratch) == own
    assert destination("", tmp_path, scratch) == tmp_path / "calibration.yaml"
    (tmp_path / "calibration.yaml").touch()
    assert destination("", tmp_path, scratch) == tmp_path / "calibration-2.yaml"
    from_a_bag = str(scratch / "calibration.yaml")
    assert destination(from_a_bag, tmp_path, scratch) == tmp_path / "calibration-2.yaml"
