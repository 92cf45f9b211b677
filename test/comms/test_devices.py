from types import SimpleNamespace

import pytest

from robosoccer_comms.transports.devices import UsbDevices
from robosoccer_core.errors import UserError

ACM0, ACM1, ACM2 = (f"/nowhere/ttyACM{number}" for number in range(3))


def usb(device, serial_number="A", location="1-1:1.0", pid=1):
    return SimpleNamespace(
        device=device, vid=9, pid=pid, serial_number=serial_number, location=location
    )


@pytest.mark.parametrize(
    ("before", "after", "found"),
    [
        ([usb(ACM0)], [usb(ACM1, location="1-2:1.0")], ACM1),
        ([usb(ACM0)], [usb(ACM0, "B"), usb(ACM1, location="1-2:1.0")], ACM1),
        ([usb(ACM0)], [usb(ACM0, "B")], None),
        ([usb(ACM0)], [usb(ACM0, pid=2)], None),
        ([usb(ACM0)], [usb(ACM1, location="1-1:1.2"), usb(ACM2)], ACM2),
        ([usb(ACM0, None)], [usb(ACM0, None, "1-2:1.0"), usb(ACM1, None)], ACM1),
        ([usb(ACM0, None)], [usb(ACM0, None, "1-2:1.0")], None),
        ([usb(ACM0), usb(ACM1, location="1-2:1.0")], [usb(ACM1, location="1-2:1.0")], None),
        ([usb(ACM0)], [usb(ACM0, location="1-2:1.0"), usb(ACM2)], ACM2),
    ],
)
def test_a_device_is_found_again_and_never_mistaken(before, after, found):
    present = list(before)
    devices = UsbDevices(lambda: present)
    assert devices.locate(ACM0) == ACM0
    present[:] = after
    if found:
        assert devices.locate(ACM0) == found
    else:
        with pytest.raises(UserError, match="plug the radio"):
            devices.locate(ACM0)


def test_a_port_that_was_absent_does_not_take_another_ports_device():
    present = [usb(ACM0)]
    devices = UsbDevices(lambda: present)
    assert [devices.locate(ACM0), devices.locate(ACM1)] == [ACM0, ACM1]
    present[:] = [usb(ACM1)]
    with pytest.raises(UserError, match=f"was {ACM0}"):
        devices.locate(ACM1)


def test_links_and_urls_are_left_alone(tmp_path):
    (tmp_path / "radio").symlink_to(ACM0)
    devices = UsbDevices(lambda: pytest.fail("scanned"))
    for name in (str(tmp_path / "radio"), "socket://127.0.0.1:1"):
        assert devices.locate(name) == name
