"""A program written against release 0.1.0. It must keep working as it is."""

import json
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import ncsdp.decoding
from ncsdp.configs import (
    PRESETS,
    Config,
    ModelConfig,
    TrainingConfig,
    config_from_dict,
    load_config,
)
from ncsdp.data import (
    MAX_TOKENS,
    SAMPLE_FOLDER,
    Arc,
    Graph,
    InputError,
    Token,
    breakdown,
    corpus_statistics,
    draw,
    evaluate,
    paired_bootstrap,
    read_graphs,
    split_sentences,
    tokenize,
    write_graphs,
)
from ncsdp.parser import Parser, train
from ncsdp.parser.model_files import load_model, save_model

HERE = Path(__file__).parent
DEV = SAMPLE_FOLDER / "dev.sdp"


def command(*arguments):
    words = [sys.executable, "-m", "ncsdp.scripts", *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout


mine = Graph([Token("Dogs", "dog", "NNS", None), Token("bark")], [Arc(1, 0, "ARG1")], [1], "7")
parser = Parser.load(None, device="cpu", precision="auto")
for parsed in parser.parse([mine, ["Dogs", "bark"], "Dogs bark"], family="acyclic", crossing=True):
    (form, lemma, pos, sense), _ = parsed.tokens
    ((head, dependent, label, probability),) = parsed.arcs
    assert (form, head, dependent, label, parsed.tops) == ("Dogs", 1, 0, "ARG1", [1])
assert next(parser.stream(iter([mine]))).id == "7"
assert len(parser.kbest("Dogs bark", 2)) == 2
assert parser.arc_probabilities(["Dogs", "bark"])[1, 0] > 0.5
assert "ARG1" in Parser(parser.network, precision="float32").network.vocabulary.labels
for wrong in ("One string.", [["a"] * (MAX_TOKENS + 1)], [None]):
    try:
        parser.parse(wrong)
    except InputError:
        continue
    raise AssertionError(wrong)

assert tokenize("It isn't.") == ["It", "is", "n't", "."]
assert split_sentences("We ran. It rained.") == [["We", "ran", "."], ["It", "rained", "."]]
gold = list(read_graphs(DEV, format=None, encoding=None))
assert not write_graphs(gold, "dev.conllu", format="conllu")
again = list(read_graphs("dev.conllu"))
assert evaluate(gold, again, representation="dm")["with_tops"]["LF"] == 1
assert breakdown(gold, again, "label")["BV"]["LF"] == 1
assert paired_bootstrap(gold, again, again, resamples=10)["difference"] == 0
assert corpus_statistics(gold)["two_pass_ceiling"] == 1
assert draw([mine], "svg", gold=[mine]).startswith("<svg")

scores = [[0, 3, -1], [-1, 0, 2], [1, -1, 0]]
best = ncsdp.decoding.decode(scores, threads=1)
assert ncsdp.decoding.add_crossing_arcs(scores, best).sum() == 2
assert ncsdp.decoding.count(3) == 25
assert all(hasattr(ncsdp.decoding, name) for name in (*ncsdp.decoding.__all__, "NoncrossingGraphs"))

stored = json.loads((HERE / "config.json").read_text())
settings = {"recurrent_dropout": 0.0, "word_dropout": 0.0} | stored["training"] | {"max_steps": 2}
config = Config(ModelConfig(**stored["model"]), TrainingConfig(**settings))
assert config_from_dict(asdict(config)) == load_config(config, ["max_steps=2"])
assert {"default", "dm", "english", "minilm", "pcedt", "tiny"} <= set(PRESETS)
assert 0 <= train(DEV, DEV, "model", config=config, init=HERE, max_minutes=5, overwrite=True) <= 1
save_model(load_model("model"), "half", half=True)

command(
    "parse", DEV, "--model", "half", "--output", "out.sdp", "--precision", "float32", "--threads", 1
)
assert "with_tops" in json.loads(command("evaluate", DEV, "out.sdp", "--json", "--by", "label"))
command("convert", DEV, "out.sdp", "--to", "jsonl", "both", "--skip-ids", "none")
assert json.loads(command("stats", "both", "--json"))["sentences"] == 2 * len(gold)
print("done")
