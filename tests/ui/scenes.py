"""The main screens, as both the screenshots and the snapshot tests reach them."""

from contextlib import asynccontextmanager
from pathlib import Path

from tests.ui.driving import using
from tui.sample import write_demo
from tui.translations import set_language

SNAPSHOTS = Path(__file__).with_name("snapshots")
SCENES = {
    "list": ((140, 34), "en", "n"),
    "completion": ((80, 24), "en", "n f enter l enter"),
    "fix-menu": ((80, 24), "en", "n f"),
    "bulk-preview": ((80, 24), "en", "F"),
    "inspector": ((80, 24), "en", "i"),
    "czech": ((80, 24), "cs", "v n n"),
}


@asynccontextmanager
async def showing(name, folder):
    size, language, keys = SCENES[name]
    set_language(language)
    async with using(write_demo(folder), size=size) as user:
        await user.press(*keys.split())
        await user.pilot.pause()
        yield user
