"""The large model's int8 engine, beside torch and beside english: large_model.py FILE [MODEL]"""

import sys
import tempfile
from pathlib import Path

from processes import NCSDP, compare, run

if __name__ == "__main__":
    text, large = sys.argv[1], [*sys.argv, "english-large"][2]
    run([*NCSDP, "export", large])
    choices = {
        "english": [],
        "large": ["--model", large],
        "large on torch": ["--model", large, "--precision", "float32"],
    }
    with tempfile.TemporaryDirectory() as folder:
        sentence = Path(folder, "sentence.txt")
        sentence.write_text("The dog wants to sleep.")
        for task, path, rounds in ("A file", text, 5), ("One sentence", sentence, 7):
            commands = {name: [*NCSDP, "parse", path, *how] for name, how in choices.items()}
            compare(task, commands, rounds)
