"""Formats that fogsmith knows and does not read, each with the way to export it."""

import re
from pathlib import Path

_CSV = "Export the signals as CSV"
# The endings of a file's name, the pattern of its first bytes, and what to say of it.
_KNOWN = (
    (
        ".mat .set",
        rb"MATLAB \d\.\d MAT",
        f"a MATLAB or EEGLAB file. {_CSV} with writetable, or EDF",
    ),
    (".mtb .mvn .mvnx", rb"\xfa\xff", "an Xsens log. Export it as text with MT Manager or MVN"),
    (".apdm", b"", "an Opal's own log. Convert it to .h5 or CSV with APDM's Motion Studio"),
    (".omx", b"", f"an Axivity log that is not .cwa. {_CSV} with OMGUI"),
    (".ximu3", b"", "an x-IMU3 log. Convert it to CSV with the x-IMU3 GUI"),
    (".gt3x .agd", b"", "an ActiGraph file. Export the raw data as CSV with ActiLife"),
    ("", rb"Device Identity", f"a GENEActiv .bin file. {_CSV} with GENEActiv's PC software"),
    (".datx", b"", "an activPAL file. Export the raw acceleration as CSV with PALbatch"),
    (".hpf .shpf", b"", f"a Delsys file. {_CSV} with the Delsys File Utility"),
    (".c3d", b"", f"a C3D motion capture. {_CSV} with Mokka or the lab's software"),
    (".fit", b"", f"a Garmin FIT file. {_CSV} with FitCSVTool"),
    (".xdf .fif .tdms .acq", rb"XDF:|TDSm", f"a lab's binary log. {_CSV} or EDF with its software"),
    (".npy .npz .pkl .pickle .feather", rb"\x93NUMPY|ARROW1", f"Python's data. {_CSV} or Parquet"),
    (".cbor", b"", "CBOR. Export the sample as JSON from Edge Impulse Studio"),
    (".sqlite .db", rb"SQLite format 3", f"an SQLite database. {_CSV} from the app that wrote it"),
    (".json .jsonl", b"", f"JSON that is not Edge Impulse's. {_CSV}"),
    (".7z .rar .bz2 .xz .zst .tar", rb"7z\xbc\xaf|Rar!|\xfd7zXZ", "an archive. Unpack it first"),
    (".mp4 .mov .avi .mts", b"", "a video. Mark its freezes in ELAN, and give that with --labels"),
    (
        ".boris",
        b"",
        "a BORIS project. Export its aggregated events as TSV, and give that with --labels",
    ),
    (".pdf .docx", rb"%PDF", f"a document. {_CSV}"),
)


def unread_kind(name: str, head: bytes = b"") -> str:
    """What the file is and how to export it, or nothing."""
    ending = Path(name.lower().removesuffix(".gz")).suffix
    for endings, start, told in _KNOWN:
        if ending in endings.split() or (start and re.match(start, head)):
            return told
    return ""
