"""The recipe of the English model that comes with the package."""

from pathlib import Path

from ncsdp.data import write_graphs
from ncsdp.data.files import FilePath
from ncsdp.data.redwoods.splits import split_release
from ncsdp.parser.model_files import WEIGHTS
from ncsdp.parser.network.storage import load_model, save_model
from ncsdp.parser.training.checkpoints import has_checkpoint
from ncsdp.parser.training.run import train


def rebuild(profiles: FilePath, output: FilePath, *, max_minutes: float) -> None:
    """Fill `output` with corpus/, the training run/ and the finished model/.

    Calling it again goes on where it stopped.
    """
    corpus, run, model = (Path(output) / name for name in ("corpus", "run", "model"))
    if not (corpus / "train.sdp").exists():
        parts = split_release(Path(profiles))
        corpus.mkdir(parents=True, exist_ok=True)
        # The training file comes last, since it marks the corpus as complete.
        for name in sorted(parts, key=lambda name: name == "train"):
            write_graphs(parts.pop(name), corpus / f"{name}.sdp")
    if has_checkpoint(run) or not (run / WEIGHTS).exists():
        files = corpus / "train.sdp", corpus / "dev.sdp"
        train(*files, run, config="english", max_minutes=max_minutes, resume=True)
    save_model(load_model(run), model, half=True)
