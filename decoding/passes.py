"""The inside and outside passes, generated for every family from its recurrence.

A chart is an array (cells, n, n, lanes). The span i..k is at [cell, i, k], and cells that are
right operands of a product are mirrored at [cell, k, i], so both operands are contiguous in the
split point. With eight lanes a vector holds one split of eight sentences; with one lane it holds
eight splits of one sentence, from a multiple of eight, and reads up to seven entries past the end.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ncsdp.decoding.recurrence import BACKWARD_ARC, FORWARD_ARC, Kind, Term, recurrence
from ncsdp.decoding.rules import FAMILIES
from ncsdp.decoding.simd import WIDTH, Simd, Value, constant

Kernel = Callable[[int, tuple[Any, ...]], None]
_index = ir.IntType(64)


class _Pass:
    """Addressing and loops shared by the passes. `start` and `end` are the current span."""

    def __init__(
        self, builder: Any, family: str, lanes: int, size: Value, tables: list[Value]
    ) -> None:
        self.builder, self.simd, self.lanes, self.size = builder, Simd(builder), lanes, size
        self.chart, self.weights, *self.outputs = tables
        self.cells = recurrence(family)
        self.products = [
            (cell, term)
            for cell, terms in enumerate(self.cells)
            for term in terms
            if term.kind is Kind.PRODUCT
        ]
        self.mirrored = {term.second for _, term in self.products}
        self.start: Value = None
        self.end: Value = None

    def address(self, table: Value, cell: int, row: Value, column: Value) -> Value:
        builder = self.builder
        line = builder.add(builder.mul(_index(cell), self.size), row)
        entry = builder.add(builder.mul(line, self.size), column)
        return builder.gep(table, [builder.mul(entry, _index(self.lanes))])

    def read(self, pointer: Value) -> Value:
        if self.lanes == 1:
            return self.simd.splat(self.builder.load(pointer))
        return self.simd.load(pointer)

    def write(self, vector: Value, pointer: Value) -> None:
        if self.lanes == 1:
            self.builder.store(self.simd.first(vector), pointer)
        else:
            self.simd.store(vector, pointer)

    def variable(self, initial: Value) -> Value:
        return cgutils.alloca_once_value(self.builder, initial)

    def update(self, variable: Value, operation: Any, operand: Value) -> None:
        self.builder.store(operation(operand, self.builder.load(variable)), variable)

    def total(self, variable: Value, operation: Any) -> Value:
        """What a loop over split points gathered in `variable`."""
        vector = self.builder.load(variable)
        return self.simd.across(operation, vector) if self.lanes == 1 else vector

    @contextmanager
    def spans(self, *, bottom_up: bool) -> Iterator[None]:
        builder = self.builder
        last = builder.sub(self.size, _index(1))
        with cgutils.for_range(builder, last) as row:
            from_bottom = builder.sub(builder.sub(last, _index(1)), row.index)
            self.start = from_bottom if bottom_up else row.index
            with cgutils.for_range(builder, builder.sub(last, self.start)) as column:
                from_left = builder.add(builder.add(self.start, _index(1)), column.index)
                self.end = from_left if bottom_up else builder.sub(last, column.index)
                yield

    @contextmanager
    def splits(self) -> Iterator[Value]:
        first, step = self.builder.add(self.start, _index(1)), _index(WIDTH // self.lanes)
        if self.lanes == 1:
            # A vector that straddles two cache lines takes twice as long to load.
            first = self.builder.and_(first, _index(-WIDTH))
        with cgutils.for_range_slice(self.builder, first, self.end, step) as (split, _):
            yield split

    def operands(self, table: Value, term: Term, split: Value) -> tuple[Value, Value]:
        return (
            self.address(table, term.first, self.start, split),
            self.address(table, term.second, self.end, split),
        )

    def product(self, term: Term, split: Value) -> Value:
        value = self.builder.fadd(*map(self.simd.load, self.operands(self.chart, term, split)))
        if self.lanes == 1:
            bounds = (self.builder.sub(end, split) for end in (self.start, self.end))
            return self.simd.keep_between(*bounds, vector=value, filler=-math.inf)
        return value

    def arcs(self, table: Value, term: Term) -> list[Value]:
        """Where `table` (n, n, lanes) keeps the arcs that a same-span term adds."""
        ends = {FORWARD_ARC: (self.start, self.end), BACKWARD_ARC: (self.end, self.start)}
        return [self.address(table, 0, *ends[arc]) for arc in ends if term.second & arc]

    def shorter_span(self, table: Value, term: Term) -> Value:
        return self.address(table, term.first, self.start, self.builder.sub(self.end, _index(1)))

    def unary(self, term: Term, same_span: list[Value]) -> Value:
        """The value of a term that is no product."""
        builder = self.builder
        if term.kind is Kind.SAME_SPAN:
            weights = map(self.read, self.arcs(self.weights, term))
            return reduce(builder.fadd, weights, same_span[term.first])
        adjacent = builder.icmp_signed("==", builder.sub(self.end, self.start), _index(1))
        if term.kind is Kind.AXIOM:
            return builder.select(adjacent, constant(0), constant(-math.inf))
        shorter = self.read(self.shorter_span(self.chart, term))
        return builder.select(adjacent, constant(-math.inf), shorter)


class _Inside(_Pass):
    """Fills the chart in the max-plus semiring."""

    def emit(self) -> None:
        with self.spans(bottom_up=True):
            values: list[Value] = []
            products = self.sum_products()
            for cell, terms in enumerate(self.cells):
                parts = [self.unary(term, values) for term in terms if term.kind != Kind.PRODUCT]
                values.append(self.sum(parts + products.get(cell, [])))
                self.write(values[cell], self.address(self.chart, cell, self.start, self.end))
                if cell in self.mirrored:
                    self.write(values[cell], self.address(self.chart, cell, self.end, self.start))

    def sum(self, parts: list[Value]) -> Value:
        return reduce(self.simd.max, parts)

    def sum_products(self) -> dict[int, list[Value]]:
        # One running maximum per product: a shared one would make the steps wait for each other.
        peaks = [self.variable(constant(-math.inf)) for _ in self.products]
        with self.splits() as split:
            for peak, (_, term) in zip(peaks, self.products, strict=True):
                self.update(peak, self.simd.max, self.product(term, split))
        sums: dict[int, list[Value]] = {}
        for peak, (cell, _) in zip(peaks, self.products, strict=True):
            sums.setdefault(cell, []).append(self.total(peak, self.simd.max))
        return sums


class _LogInside(_Inside):
    """Fills the chart in the log semiring: each maximum becomes the offset of a log-sum-exp."""

    def sum(self, parts: list[Value]) -> Value:
        peak = super().sum(parts)
        if len(parts) == 1:
            return peak
        shares = [self.simd.exp(self.builder.fsub(part, peak)) for part in parts]
        return self.builder.fadd(peak, self.simd.log(reduce(self.builder.fadd, shares)))

    def sum_products(self) -> dict[int, list[Value]]:
        builder, simd = self.builder, self.simd
        peaks = {cell: reduce(simd.max, parts) for cell, parts in super().sum_products().items()}
        sums = {cell: self.variable(constant(0)) for cell in peaks}
        with self.splits() as split:
            for cell, term in self.products:
                share = simd.exp(builder.fsub(self.product(term, split), peaks[cell]))
                self.update(sums[cell], builder.fadd, share)
        return {
            cell: [builder.fadd(peak, simd.log(self.total(sums[cell], builder.fadd)))]
            for cell, peak in peaks.items()
        }


class _Outside(_Pass):
    """Sends probability from the goal down a log chart, to give marginals and entropy.

    `flow` holds the probability that a derivation uses each entry. The entropy is summed over
    the choices made on the way: log Z minus the expected score would cancel at large scores.
    """

    def emit(self) -> None:
        builder = self.builder
        flow, marginals, entropy = self.outputs
        with self.spans(bottom_up=False):
            cells = range(len(self.cells))
            values = [self.read(self.address(self.chart, c, self.start, self.end)) for c in cells]
            flows = [self.read(self.address(flow, c, self.start, self.end)) for c in cells]
            for cell in self.mirrored:
                as_right = self.read(self.address(flow, cell, self.end, self.start))
                flows[cell] = builder.fadd(flows[cell], as_right)

            unary_entropy = self.variable(constant(0))
            for cell in reversed(cells):
                for term in self.cells[cell]:
                    if term.kind is Kind.PRODUCT:
                        continue
                    value = self.unary(term, values)
                    share = self.share(value, values[cell], flows[cell], unary_entropy)
                    if term.kind is Kind.EXTEND:
                        self.add(share, self.shorter_span(flow, term))
                    elif term.kind is Kind.SAME_SPAN:
                        flows[term.first] = builder.fadd(flows[term.first], share)
                        for arc in self.arcs(marginals, term):
                            self.add(share, arc)

            split_entropy = self.variable(constant(0))
            with self.splits() as split:
                for cell, term in self.products:
                    value = self.product(term, split)
                    share = self.share(value, values[cell], flows[cell], split_entropy)
                    for operand in self.operands(flow, term, split):
                        self.simd.store(builder.fadd(self.simd.load(operand), share), operand)
            both = builder.load(unary_entropy), self.total(split_entropy, builder.fadd)
            self.add(builder.fadd(*both), entropy)

    def share(self, value: Value, total: Value, flow: Value, entropy: Value) -> Value:
        """The part of a cell's flow that goes through one of its choices."""
        builder, simd = self.builder, self.simd
        log_probability = simd.max(builder.fsub(value, total), constant(-1000))
        share = builder.fmul(flow, simd.exp(log_probability))
        share = builder.select(
            builder.fcmp_ordered(">", share, constant(1e-40)), share, constant(0)
        )
        self.update(entropy, builder.fadd, builder.fmul(share, builder.fneg(log_probability)))
        return share

    def add(self, vector: Value, pointer: Value) -> None:
        self.write(self.builder.fadd(self.read(pointer), vector), pointer)


def _kernel(emitter: type[_Inside | _Outside]) -> Kernel:
    """Make `kernel(family_index, (chart, weights, *outputs))` for use in compiled code."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = cgutils.unpack_tuple(builder, arguments[1])
        arrays = [
            context.make_array(array_type)(context, builder, value)
            for array_type, value in zip(signature.args[1], values, strict=True)
        ]
        _, size, _, chart_lanes = cgutils.unpack_tuple(builder, arrays[0].shape)
        for index, family in enumerate(FAMILIES):
            for lanes in (1, WIDTH):
                chosen = builder.and_(
                    builder.icmp_signed("==", arguments[0], _index(index)),
                    builder.icmp_signed("==", chart_lanes, _index(lanes)),
                )
                with builder.if_then(chosen):
                    emitter(builder, family, lanes, size, [array.data for array in arrays]).emit()
        return context.get_dummy_value()

    def declare(typing_context: Any, family: Any, tables: Any) -> Any:
        return types.void(types.int64, tables), generate

    return cast(Kernel, intrinsic(declare))


inside_max = _kernel(_Inside)
inside_log = _kernel(_LogInside)
outside = _kernel(_Outside)
