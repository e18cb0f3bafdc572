import pytest
from helpers import graph

TEXT = "We don't sell well-known boats. Ida left."


def test_networkx(english, tmp_path):
    networkx = pytest.importorskip("networkx")
    result = english.parse_text(TEXT)[1].to_networkx()
    assert [(*ends, label) for *ends, label in result.edges(data="label")] == [(1, 0, "ARG1")]
    assert result.nodes[1].items() >= {"form": "left", "start": 36, "top": True}.items()
    networkx.write_graphml(result, tmp_path / "a.graphml")
    assert graph("a b", [(0, 1, "x"), (0, 1, "y")]).to_networkx().number_of_edges() == 2
