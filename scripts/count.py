"""Count the noncrossing graphs on N vertices."""

from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("n", type=int, metavar="N", help="from 0 to 1000")
    parser.add_argument(
        "--family",
        default="acyclic",
        metavar="F",
        help="acyclic (default), connected, digraph, undirected or connected-undirected",
    )


def run(options: Namespace) -> None:
    from ncsdp.decoding import count

    print(count(options.n, options.family))
