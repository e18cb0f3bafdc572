"""Parsers that travel to other processes."""

import copy
import pickle
import shutil

import pytest
from helpers import run_python

import ncsdp
from ncsdp.parser.inference import pickling
from ncsdp.parser.model_files import BUNDLED_MODELS

TEXT = "We don't sell well-known boats. Ida left."


def test_the_bundled_parser_pickles_by_name(english):
    packed = pickle.dumps(english)
    assert len(packed) < 1000
    assert list(map(pickling.pack, BUNDLED_MODELS.values())) == list(BUNDLED_MODELS)
    assert pickle.loads(packed).parse_text(TEXT) == english.parse_text(TEXT)


@pytest.mark.parametrize("precision", ["auto", "float32"])
def test_another_parser_takes_its_model_along(model, tmp_path, precision):
    parser = ncsdp.load(shutil.copytree(model, tmp_path / "m"), precision=precision)
    packed = pickle.dumps(parser)
    shutil.rmtree(tmp_path / "m")
    for other in pickle.loads(packed), copy.deepcopy(parser):
        assert (other.precision, other.parse_text(TEXT)) == (
            parser.precision,
            parser.parse_text(TEXT),
        )


DASK = """
import dask.bag, ncsdp
from distributed import Client

def parse(texts, parser):
    return [[t.subject_name for t in one.triples] for one in ncsdp.read_many(texts, model=parser)]

def loads():
    from ncsdp.parser.inference import pickling
    return pickling._load.cache_info().misses

if __name__ == "__main__":
    texts, parser = [f"Anna left in {n}. She wept." for n in range(40)], ncsdp.load(threads=1)
    options = dict(n_workers=2, threads_per_worker=2, dashboard_address=None, host="127.0.0.1")
    with Client(**options) as client:
        bag = dask.bag.from_sequence(texts, npartitions=20)
        found = bag.map_partitions(parse, parser).compute()
        print(found == [["Anna"] * 2] * 40, max(client.run(loads).values()))
"""


def test_dask_loads_the_model_once_a_worker(tmp_path):
    pytest.importorskip("distributed")
    (tmp_path / "job.py").write_text(DASK)
    code = "import runpy; runpy.run_path('job.py', run_name='__main__')"
    assert run_python(code, cwd=tmp_path).split() == [b"True", b"1"]
