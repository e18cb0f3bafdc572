"""Raw English as a document: its layout, its sentences, its tokens, and their offsets."""

from ncsdp.data.text.documents import sentence_graph, text_graphs
from ncsdp.data.text.sentences import sentence_spans, token_spans

__all__ = ["sentence_graph", "split_sentences", "text_graphs", "tokenize"]


def tokenize(sentence: str) -> list[str]:
    """The tokens of one sentence."""
    return [sentence[start:end] for start, end in token_spans(sentence)]


def split_sentences(text: str) -> list[list[str]]:
    """The sentences of a paragraph, each as its tokens. A line break counts as a space."""
    return [[text[start:end] for start, end in spans] for spans in sentence_spans(text)]
