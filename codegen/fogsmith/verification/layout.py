"""The files of a build folder that the checks know by name."""

MODEL, REPORT, CMAKE = "model.json", "report.html", "CMakeLists.txt"
MAIN, DRIVER = "main.py", "lsm6.py"
SENSOR, SKETCH = "examples/Cue/sensor.h", "examples/Cue/Cue.ino"
USERS_FILES = (MAIN, DRIVER, SENSOR, SKETCH, "examples/Cue/board.h")
"""The example programs, which are the user's to edit."""


def text_of(content: bytes) -> str:
    """As any editor may have saved it."""
    return content.decode("utf-8-sig", "replace").replace("\r\n", "\n")
