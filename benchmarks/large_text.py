"""Whether reading raw text takes linear time and flat memory: python benchmarks/large_text.py"""

import tempfile
import textwrap
from pathlib import Path

from processes import NCSDP, run

PROSE = 'Dr. Holm didn\'t sell the old boat, which had cost $4,000. "Why not?" Berg asked. '

if __name__ == "__main__":
    # One block without an empty line, which is the hardest case.
    block = textwrap.fill(PROSE * 100, 72) + "\n"
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "in.txt"), Path(folder, "out.tok")
        for megabytes in (10, 100):
            source.write_text(block * (megabytes * 10**6 // len(block)))
            seconds, peak, _ = run([*NCSDP, "convert", source, "--output", output])
            print(f"{megabytes} MB: {seconds / megabytes:.2f} s a megabyte, peak {peak:.0f} MB")
        for name, part in (
            ("lines", "on and on we go with no stop at all\n"),
            ("one line", "on and on "),
        ):
            source.write_text(part * (20 * 10**6 // len(part)))
            seconds = run([*NCSDP, "parse", source], fails=True).seconds
            print(f"20 MB without punctuation, in {name}: refused in {seconds:.1f} s")
