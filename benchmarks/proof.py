"""Frama-C's Eva on a stored model of every method, with a 32-bit and a 16-bit int."""

import argparse
import time
from pathlib import Path

import fogsmith
from fogsmith.emit.c import detector_sources
from fogsmith.methods import DEFAULT_METHOD, METHODS
from fogsmith.verification.proof import prove

STORED = Path(__file__).parents[1] / "tests/stored"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="the default method, at 32 bits")
    parser.add_argument("methods", nargs="*", default=list(METHODS))
    args = parser.parse_args()
    limit = 1 if args.quick else None
    print("| Method | Bits of an int | Alarms | Seconds |\n|---|--:|--:|--:|")
    proved = True
    for method in [DEFAULT_METHOD] if args.quick else args.methods:
        model = fogsmith.load_model(min(STORED.glob(f"v*/{method}.json")))
        for bits in (32, 16)[:limit]:
            start = time.perf_counter()
            alarms = prove(model, detector_sources(model), int_bits=bits)
            spent = time.perf_counter() - start
            print(f"| `{method}` | {bits} | {len(alarms)} | {spent:.0f} |", flush=True)
            for alarm in alarms:
                print(f"  {alarm.detail}")
            proved &= not alarms
    raise SystemExit(0 if proved else 1)


if __name__ == "__main__":
    main()
