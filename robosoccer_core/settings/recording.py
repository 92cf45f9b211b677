"""What `--record` stores."""

from typing import Literal

from robosoccer_core.settings.section import Section, setting


class Recording(Section):
    images: Literal["compressed", "none"] = setting(
        "compressed", "Store the camera's frames as JPEG, or leave them out"
    )
    split_size: int = setting(250, "MB after which a bag goes on in a new file", 1, 4000)
