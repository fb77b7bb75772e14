"""`python -m screenshots.take` pictures the real app on the demo, and renews the snapshots."""

import asyncio
import os
import re
import tempfile
from pathlib import Path

from tests.ui.scenes import SCENES, SNAPSHOTS, showing

# The pictures load nothing when they are opened: the reader's own monospaced font will do.
_WEB_FONTS = re.compile(r"@font-face \{.*?\}\s*", re.DOTALL)


async def take(name):
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_STATE_HOME=folder, XDG_CONFIG_HOME=folder, TERM="xterm-256color")
        os.environ.pop("NO_COLOR", None)
        async with showing(name, Path(folder)) as user:
            picture = _WEB_FONTS.sub("", user.app.export_screenshot())
            picture = picture.replace("<svg ", '<svg xml:space="preserve" ', 1)
            # At this size a letter fills its cell, also in viewers that ignore textLength.
            picture = picture.replace("font-size: 20px", "font-size: 19.83px")
            Path(__file__).with_name(f"{name}.svg").write_text(picture, "utf-8")
            (SNAPSHOTS / f"{name}.txt").write_text(user.screen + "\n", "utf-8")


if __name__ == "__main__":
    for scene in SCENES:
        asyncio.run(take(scene))
