"""A model's folder: config.json, vocabulary.json, model.safetensors, and perhaps encoder/."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import safetensors.torch
import torch
from safetensors import SafetensorError, safe_open
from torch import Tensor

from ncsdp.configs import config_from_dict
from ncsdp.data import InputError
from ncsdp.data.files import FilePath, atomic_bytes
from ncsdp.parser.network import Network
from ncsdp.parser.pretrained import PretrainedEncoder
from ncsdp.parser.vocabulary import Vocabulary

FORMAT_VERSION = 1
BUNDLED_MODEL = Path(__file__).parent / "english"
CONFIG, VOCABULARY, WEIGHTS, ENCODER = (
    "config.json",
    "vocabulary.json",
    "model.safetensors",
    "encoder",
)
FILES = (CONFIG, VOCABULARY, WEIGHTS)
# What a run did before each of these settings existed, whatever their defaults are now.
_BEFORE_THE_SETTING = {"recurrent_dropout": 0.0, "word_dropout": 0.0}
_DAMAGED = "the file is damaged, cut short or from another model; copy the whole model again"


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_bytes(path) as stream:
        stream.write(content)


def _vocabulary_json(network: Network) -> bytes:
    return json.dumps(vars(network.vocabulary), ensure_ascii=False).encode()


def _fingerprint(network: Network) -> str:
    """Ties weights to their vocabulary, since the files of a folder are replaced one by one."""
    return hashlib.sha256(_vocabulary_json(network)).hexdigest()


def check_version(version: object, supported: int, path: Path) -> None:
    if type(version) is not int or version < 1:
        raise InputError("it has no format version, so ncsdp did not write it", path)
    if version > supported:
        problem = f"format version {version} is newer than this ncsdp's {supported}; upgrade ncsdp"
        raise InputError(problem, path)


def save_description(network: Network, folder: Path) -> None:
    """Write all that is needed to build the network, apart from its weights."""
    if pretrained := network.encoder.pretrained:
        for name, content in pretrained.description_files().items():
            _write(folder / ENCODER / name, content)
    _write(folder / VOCABULARY, _vocabulary_json(network))
    config = {"format_version": FORMAT_VERSION} | asdict(network.config)
    _write(folder / CONFIG, json.dumps(config, indent=2).encode() + b"\n")


def _read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
    except OSError as error:
        problem = f"no model here ({path.name}: {error.strerror}); give a folder that train wrote"
        raise InputError(problem, path.parent) from None
    except ValueError:
        raise InputError(_DAMAGED, path) from None
    if not isinstance(content, dict):
        raise InputError(_DAMAGED, path)
    return content


def load_description(folder: Path) -> Network:
    """The network that `save_description` described, with random weights."""
    stored = _read_json(folder / CONFIG)
    check_version(stored.pop("format_version", None), FORMAT_VERSION, folder / CONFIG)
    config = config_from_dict(_BEFORE_THE_SETTING | stored, str(folder / CONFIG))
    pretrained = None
    if config.model.pretrained:
        _read_json(folder / ENCODER / CONFIG)  # or a missing folder would pass for a hub name
        pretrained = PretrainedEncoder(str(folder / ENCODER), with_weights=False)
    try:
        return Network(config, Vocabulary(**_read_json(folder / VOCABULARY)), pretrained)
    except (TypeError, AttributeError, KeyError):
        raise InputError(_DAMAGED, folder / VOCABULARY) from None


def save_tensors(
    network: Network, path: Path, tensors: Mapping[str, Tensor], notes: Mapping[str, str]
) -> None:
    # Copies, because safetensors refuses tensors that share memory, as tied weights do.
    copies = {
        name: value.detach().to("cpu", copy=True).contiguous() for name, value in tensors.items()
    }
    _write(path, safetensors.torch.save(copies, {"vocabulary": _fingerprint(network), **notes}))


def load_tensors(network: Network, path: Path) -> tuple[dict[str, Tensor], dict[str, str]]:
    """Load the network's weights from `path`; return the file's other tensors, and its notes."""
    try:
        with safe_open(path, "pt") as stored:
            notes = stored.metadata() or {}
            tensors = {name: stored.get_tensor(name).clone() for name in stored.keys()}  # noqa: SIM118
        if notes["vocabulary"] != _fingerprint(network):
            raise InputError(_DAMAGED, path)
        network.load_state_dict({name: tensors.pop(name) for name in network.state_dict()})
    except OSError:
        raise InputError("cannot read the weights; copy the whole model again", path) from None
    except (SafetensorError, KeyError, RuntimeError):
        raise InputError(_DAMAGED, path) from None
    return tensors, notes


def save_model(network: Network, folder: FilePath, *, half: bool = False) -> None:
    """With `half`, store float16, which halves the size."""
    tensors = {
        name: value.to(torch.float16) if half and value.is_floating_point() else value
        for name, value in network.state_dict().items()
    }
    # The large file goes first: if the disk is full, a model that was there stays whole.
    save_tensors(network, Path(folder) / WEIGHTS, tensors, {})
    save_description(network, Path(folder))


def load_model(folder: FilePath) -> Network:
    # Building a network draws random numbers, which the caller's program must not notice.
    with torch.random.fork_rng(devices=[]):
        network = load_description(Path(folder))
    load_tensors(network, Path(folder) / WEIGHTS)
    return network
