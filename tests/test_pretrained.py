"""Pretrained encoders, with tiny ones built here."""

import shutil
import string

import pytest
import torch
from helpers import DEV, training
from test_training import log_of

from ncsdp.parser import Parser
from ncsdp.parser.model_files import load_model
from ncsdp.parser.network.pretrained import PretrainedEncoder, windows

transformers = pytest.importorskip("transformers")


def build(kind, folder):
    letters = list(string.ascii_lowercase + ".")
    if kind == "Bert":
        pieces = [
            "[PAD]",
            "[UNK]",
            "[CLS]",
            "[SEP]",
            "[MASK]",
            *letters,
            *(f"##{c}" for c in letters),
        ]
        options = {}
    else:
        pieces, options = ["<s>", "<pad>", "</s>", "<unk>", "<mask>", "Ġ", *letters], {"merges": []}
    vocabulary = {piece: number for number, piece in enumerate(pieces)}
    getattr(transformers, f"{kind}Tokenizer")(vocab=vocabulary, **options).save_pretrained(folder)
    config = getattr(transformers, f"{kind}Config")(
        vocab_size=len(pieces),
        hidden_size=16,
        num_hidden_layers=1,
        num_attention_heads=2,
        intermediate_size=16,
        max_position_embeddings=32,
    )
    transformers.AutoModel.from_config(config).save_pretrained(folder)
    return str(folder)


def test_windows_cover_each_subword_once_with_context():
    for size in (1, 2, 7, 30):
        for length in range(1, 100):
            found = windows(length, size)
            assert [at for _, owned in found for at in owned] == list(range(length))
            for start, owned in found:
                for at in owned:
                    assert start <= at < start + size
                    assert min(at, size // 4) <= at - start


def test_a_word_is_the_mean_of_its_subwords(tmp_path):
    encoder = PretrainedEncoder(build("Bert", tmp_path), with_weights=True).eval()
    states = encoder.model(**encoder.tokenizer("abc d", return_tensors="pt")).last_hidden_state[0]
    ours = encoder([["abc", "d"], ["padding", "appears"]])[0]
    assert torch.allclose(ours, torch.stack([states[1:4].mean(0), states[4]]), atol=1e-5)


def test_a_hidden_word_becomes_the_mask(tmp_path):
    encoder = PretrainedEncoder(build("Bert", tmp_path), with_weights=True).eval()
    states = encoder.model(**encoder.tokenizer("e [MASK]", return_tensors="pt")).last_hidden_state
    ours = encoder([["a", "b"], ["e", "fgh"]], torch.tensor([False, False, False, True]))
    assert torch.allclose(ours[1], states[0, 1:3], atol=1e-5)


@pytest.mark.parametrize("kind", ["Bert", "Roberta"])
def test_a_saved_model_needs_no_original(cli, tmp_path, kind):
    source = build(kind, tmp_path / "source")
    original = PretrainedEncoder(source, with_weights=True).state_dict()
    for name, rate in (("frozen", 0), ("tuned", 1e-3)):
        settings = f"pretrained={source}", f"pretrained_learning_rate={rate}", "max_steps=3"
        cli(*training(tmp_path / name, *settings))
    shutil.rmtree(source)
    for name in ("frozen", "tuned"):
        stored = load_model(tmp_path / name).encoder.pretrained.state_dict()
        assert all(torch.equal(stored[key], original[key]) for key in original) == (
            name == "frozen"
        )
    best = max(entry["dev_LF"] for entry in log_of(tmp_path / "tuned"))
    assert f"{100 * best:.2f}" in cli("evaluate", DEV, "--model", tmp_path / "tuned").out
    # Beyond the encoder's 32 positions, and with words that yield no subword.
    sentences = [["the", "dog"] * 100, ["\u200b", "[SEP]", "\u0301", "x" * 5000]]
    assert [graph.words for graph in Parser.load(tmp_path / "tuned").parse(sentences)] == sentences


def test_batches_side_by_side_train_as_they_do_in_turn(cli, tmp_path, set_threads):
    source = build("Bert", tmp_path / "source")
    settings = f"pretrained={source}", "accumulation=3", "max_steps=4", "recurrent_dropout=0.1"
    for threads in (1, 2):
        set_threads(threads)
        cli(*training(tmp_path / str(threads), *settings))
    in_turn, side_by_side = ([entry["loss"] for entry in log_of(tmp_path / n)] for n in "12")
    assert side_by_side == pytest.approx(in_turn, rel=1e-5)


def test_a_missing_encoder_is_one_line(cli, tmp_path):
    error = cli(*training(tmp_path / "model", f"pretrained={tmp_path}"), fails=True).err
    assert "cannot load this encoder" in error
