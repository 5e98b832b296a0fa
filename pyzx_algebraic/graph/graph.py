"""`AlgebraicGraph`."""

import json
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
from pyzx.graph.graph_s import GraphS
from pyzx.graph.scalar import Scalar
from pyzx.tikz import tikz_to_graph

from ..core import labels
from ..core.collector import collector_paused
from ..core.diagrams import Diagram, Graph, as_graph, is_diagram
from ..core.labels import Label
from ..evaluation.evaluate import MEMORY_LIMIT
from ..evaluation.values import dense_matrix
from . import copying, operations, serial, tikzit
from .safe import SafeGraph
from .shapes import (
    BOUNDARY,
    GREEN,
    H_BOX,
    W_HALVES,
    W_OUTPUT,
    Z_BOX,
    Triangle,
    X,
    Z,
    label_in,
    spider_phase,
    triangle_at,
)
from .substitution import substitute


class AlgebraicGraph(SafeGraph):
    """A PyZX graph with complex-labelled spiders and directed triangles, safe in PyZX's passes.

    `method` names the synthesis method that made it, if one did. `pivots` holds the symbolic
    expressions that an elimination assumed to be nonzero.

    >>> g = za.AlgebraicGraph()
    >>> source, target = g.add_vertex(qubit=0, row=0), g.add_vertex(qubit=0, row=3)
    >>> g.set_inputs((source,)); g.set_outputs((target,))
    >>> spider = g.add_spider(2, 0, 2)
    >>> _ = g.add_edge((spider, target))
    >>> g.add_triangle(source, spider, 5)
    Triangle(source=0, target=2, weight=5)
    >>> g.to_matrix().real
    array([[1., 5.],
           [0., 2.]])
    """

    def __init__(self) -> None:
        super().__init__()
        self.method: str | None = None
        self.pivots: tuple[Any, ...] = ()

    # Labels and triangles

    def add_spider(self, label: Label = 1, qubit: float = -1, row: float = -1) -> int:
        """Adds a green spider: an ordinary Z spider if `label` is a simple phase, else a box."""
        label = self._stored_label(label)
        v = self.add_vertex(Z, qubit, row)
        self.set_label(v, label)
        return v

    def label(self, v: int) -> Label:
        """The label of a box, or exp(i pi phase) for a spider."""
        self._require(v, (*GREEN, X, H_BOX), "a spider or a box")
        return label_in(self, v)

    def set_label(self, v: int, a: Label) -> None:
        """Sets the label of a green spider, which becomes a box or a Z spider as the label asks."""
        self._require(v, GREEN, "a green spider or box")
        a = self._stored_label(a)
        phase = spider_phase(a, (self.ty[u] for u in self.graph[v]))
        if phase is None:
            self.ty[v], self._phase[v] = Z_BOX, 0
            self._vdata.setdefault(v, {})["label"] = a
        else:
            self.ty[v], self._phase[v] = Z, phase
            self._vdata.get(v, {}).pop("label", None)
        self._touch(v)

    def add_triangle(self, source: int, target: int, weight: Label = 1) -> Triangle:
        """Joins two vertices by [[1, weight], [0, 1]], whose input faces `source`."""
        stored = self._stored_label(weight)
        for v in (source, target):
            self._require(v, (*GREEN, X, H_BOX, BOUNDARY, *W_HALVES), "a spider, a W node or a boundary")
            if self.ty[v] == BOUNDARY and (self.graph[v] or source == target):
                raise ValueError(
                    f"A boundary has one edge, and vertex {v} would get two. Put a spider there."
                )
        w_input, w_output, leaf = copying.new_triangle(self, source, target)
        self.add_edges([(source, w_input), (w_output, target)])
        self.set_label(leaf, stored)
        for v in (source, target):
            if self.ty[v] == Z and isinstance(phase := self.phase(v), Fraction) and phase.denominator > 2:
                self.set_label(v, self.label(v))
        return Triangle(source, target, labels.as_label(weight))

    def triangles(self) -> list[Triangle]:
        """Every triangle, found from the structure alone. A pass may leave a Hadamard edge at either end."""
        found = (triangle_at(self, v) for v, kind in self.ty.items() if kind == W_OUTPUT)
        return [Triangle(*triangle[:3]) for triangle in found if triangle]

    def _require(self, v: int, kinds: tuple[Any, ...], description: str) -> None:
        if self.ty.get(v) not in kinds:
            actual = f"of type {self.ty[v].name}" if v in self.ty else "not in the graph"
            raise ValueError(f"This needs {description}, but vertex {v} is {actual}.")

    _picture: ClassVar[Callable[["AlgebraicGraph"], str | None]]  # set by the drawing layer, which lies above

    def _repr_svg_(self) -> str | None:
        return AlgebraicGraph._picture(self)

    # Conversion

    @classmethod
    def from_graph(cls, g: Diagram) -> "AlgebraicGraph":
        """A copy of any PyZX graph or circuit, with its vertex numbers. H-boxes become triangles."""
        g = as_graph(g)
        if isinstance(g, AlgebraicGraph) and H_BOX not in g.ty.values():
            return g.clone()
        result = cls._imported(g, keep_h_boxes=False)
        if isinstance(g, AlgebraicGraph):
            operations.inherit(result, g)
        return result

    @classmethod
    @collector_paused
    def _imported(cls, g: Any, keep_h_boxes: bool) -> "AlgebraicGraph":
        result = cls()
        copying.fill_from(result, g, keep_h_boxes)
        for v, kind in result.ty.items():
            if kind == W_OUTPUT and (t := triangle_at(result, v)):
                result.set_edata(result.edge(t.w_input, v), "triangle", True)
        return result

    @collector_paused
    def to_graph(self) -> GraphS:
        """A plain PyZX graph of the same value. Exact labels become floats, unless they hold symbols."""
        g = GraphS()
        g.scalar = self.scalar.to_stock()
        copying.insert(g, self, {v: v for v in self.graph})
        copying.map_labels(g, labels.to_number)
        g.set_inputs(tuple(self._inputs))
        g.set_outputs(tuple(self._outputs))
        return g

    def to_matrix(self, preserve_scalar: bool = True, strategy: Any = "auto") -> np.ndarray:
        """The matrix, by `pyzx_algebraic.to_matrix`. Any other `strategy` is passed to PyZX."""
        if strategy != "auto":
            return self.to_graph().to_matrix(preserve_scalar, strategy)
        return dense_matrix(self, MEMORY_LIMIT, preserve_scalar)

    def to_tensor(self, preserve_scalar: bool = True, strategy: Any = "auto") -> np.ndarray:
        """The matrix with one axis for each output, then one for each input."""
        return self.to_matrix(preserve_scalar, strategy).reshape(
            [2] * (self.num_inputs() + self.num_outputs())
        )

    def to_dict(self, include_scalar: bool = True) -> dict[str, Any]:
        """PyZX's JSON as a dict, with one more key for exact labels. docs/saving.md gives the format."""
        extras = serial.Extras(self._exact, self.method, self.pivots)
        return serial.to_dict(self, self.to_graph(), extras, include_scalar)

    def to_json(self, include_scalar: bool = True) -> str:
        """`to_dict` as text."""
        return json.dumps(self.to_dict(include_scalar))

    @classmethod
    def from_json(cls, js: str | dict[str, Any]) -> "AlgebraicGraph":
        """Reads a diagram from `to_json`, `to_dict`, PyZX or ZXLive.

        Args:
            js: The JSON, as text or as a dict.

        Returns:
            The diagram, with its vertex numbers. A damaged one raises `ValueError`.

        >>> za.AlgebraicGraph.from_json(za.triangle(2).to_json()).triangles()
        [Triangle(source=0, target=1, weight=2)]
        """
        data = serial.checked(js)
        with serial.reporting_damage():
            stored, extras = serial.from_dict(data)
            g = cls._imported(stored, keep_h_boxes=True)
        g._exact, g.method, g.pivots = g._exact or extras.exact, extras.method, extras.pivots
        return g

    def to_tikz(self, draw_scalar: bool = False) -> str:
        """PyZX's TikZ, for editing in TikZiT. For a figure, use `pyzx_algebraic.to_tikz`.

        Args:
            draw_scalar: Whether to show the scalar. `from_tikz` does not read it.

        Returns:
            The picture's source, with exact numbers as floats.

        >>> h = za.AlgebraicGraph.from_tikz(za.triangle(0).to_tikz())
        >>> [t.weight for t in h.triangles()]
        [0]
        """
        g = self.to_graph()
        g.scalar = self.scalar
        return tikzit.write(g, draw_scalar)

    @classmethod
    def from_tikz(
        cls, tikz: str, warn_overlap: bool = True, fuse_overlap: bool = True, ignore_nonzx: bool = False
    ) -> "AlgebraicGraph":
        """Reads a picture from `to_tikz` or TikZiT. The options are PyZX's.

        Args:
            tikz: The picture's source.
            warn_overlap: Whether to raise a `Warning` for two nodes in one place.
            fuse_overlap: Whether, otherwise, to read them as one.
            ignore_nonzx: Whether to accept nodes and edges of unknown styles.

        Returns:
            The diagram. TikZ holds no scalar, inputs or outputs: call `auto_detect_io` for the last two.
        """
        return cls._imported(tikz_to_graph(tikz, warn_overlap, fuse_overlap, ignore_nonzx), keep_h_boxes=True)

    # Copies

    @collector_paused
    def _copy_as(self, names: dict[int, int]) -> "AlgebraicGraph":
        g = type(self)()
        g.scalar, g.method = self.scalar.copy(), self.method
        g.track_phases, g.merge_vdata = self.track_phases, self.merge_vdata
        operations.inherit(g, self)
        copying.insert(g, self, names)
        g.set_inputs(tuple(names[v] for v in self._inputs if v in names))
        g.set_outputs(tuple(names[v] for v in self._outputs if v in names))
        return g

    def clone(self) -> "AlgebraicGraph":
        """A copy with the same vertex numbers."""
        g = self._copy_as({v: v for v in self.graph})
        g._vindex, g.max_phase_index, g.phase_master = self._vindex, self.max_phase_index, self.phase_master
        g.phase_index, g.phase_mult = dict(self.phase_index), dict(self.phase_mult)
        return g

    __copy__ = clone

    def copy(self, adjoint: bool = False, backend: str | None = None) -> Any:
        """A copy with vertices numbered from 0. Naming another back end gives a stock graph."""
        if adjoint:
            return self.adjoint().copy(backend=backend)
        if backend not in (None, self.backend):
            return self.to_graph().copy(backend=backend)
        return self._copy_as({v: new for new, v in enumerate(self.graph)})

    def subgraph_from_vertices(self, verts: list[int]) -> "AlgebraicGraph":
        g = self._copy_as({v: v for v in verts})
        g.scalar, g.method, g._inputs, g._outputs = Scalar(), None, (), ()
        return g

    def transpose(self) -> "AlgebraicGraph":
        """The mirror image, with inputs and outputs exchanged."""
        g = self.copy()
        g._inputs, g._outputs = g._outputs, g._inputs
        mirror = max(g._rindex.values(), default=0) + min(g._rindex.values(), default=0)
        g._rindex = {v: mirror - row for v, row in g._rindex.items()}
        return g

    def conjugate(self) -> "AlgebraicGraph":
        """The diagram with every label, phase and the scalar conjugated."""
        return self.copy()._conjugated()

    def adjoint(self) -> "AlgebraicGraph":
        """The conjugate transpose."""
        return self.transpose()._conjugated()

    def _conjugated(self) -> "AlgebraicGraph":
        self.scalar = self.scalar.conjugate()
        self._phase.update({v: -phase % 2 for v, phase in self._phase.items() if phase})
        copying.map_labels(self, lambda label: label.conjugate())
        return self

    def subs(self, values: Mapping[Any, Any]) -> "AlgebraicGraph":
        """A new graph with symbols, given as themselves or by name, replaced by values.

        >>> a = sympy.Symbol("a")
        >>> za.triangle(a).subs({a: 3}).triangles()[0].weight
        3
        """
        g = self.clone()
        substitute(g, values)
        return g

    def substitute_variables(self, var_values: Mapping[str, Any], in_place: bool = False) -> "AlgebraicGraph":
        """PyZX's name for `subs`. It also reaches a variable that has gone into a SymPy label."""
        g = self.subs(var_values)
        if in_place:
            copying.overwrite(self, g)
        return self if in_place else g

    # Composition

    @collector_paused
    def compose(self, other: Diagram) -> None:
        """Plugs the outputs of this graph into the inputs of `other`, in place."""
        other = self.clone() if other is self else as_algebraic(other)
        if self.num_outputs() != other.num_inputs():
            raise TypeError(
                f"Composing needs as many outputs on the first diagram as inputs on the second, got "
                f"{self.num_outputs()} and {other.num_inputs()}. Add wires with `g @ identity(k)`."
            )
        for g, side in ((self, self._outputs), (other, other._inputs)):
            for v in side:
                if len(g.graph[v]) != 1:
                    raise ValueError(
                        f"A boundary needs exactly one edge, but vertex {v} has {len(g.graph[v])}."
                    )
        joined = set(other._inputs)
        start = min((other.row(v) for v in other.graph if v not in joined), default=0)
        names = operations.insert(
            self, other, row=max(self._rindex.values(), default=0) + (not joined) - start
        )
        pairs = list(zip(self._outputs, (names[v] for v in other._inputs), strict=True))
        self._outputs = tuple(names[v] for v in other._outputs)
        operations.plug(self, pairs)

    def tensor(self, other: Diagram) -> "AlgebraicGraph":
        """A new graph with `other` below this one."""
        g, other = self.copy(), as_algebraic(other)
        top = min(other._qindex.values(), default=0)
        names = operations.insert(
            g, other, qubit=int(max(g._qindex.values(), default=-1) // 1) + 1 - min(top, 0)
        )
        g._inputs += tuple(names[v] for v in other._inputs)
        g._outputs += tuple(names[v] for v in other._outputs)
        left, right = min(g._rindex.values(), default=0), max(g._rindex.values(), default=0)
        g._rindex.update(dict.fromkeys(g._inputs, left) | dict.fromkeys(g._outputs, right))
        return g

    def __matmul__(self, other: Any) -> "AlgebraicGraph":
        return self.tensor(other) if is_diagram(other) else NotImplemented

    def __mul__(self, other: Any) -> "AlgebraicGraph":
        return as_algebraic(other) + self if is_diagram(other) else NotImplemented

    def __add__(self, other: Any) -> "AlgebraicGraph":
        if not is_diagram(other):
            return NotImplemented
        g = self.copy()
        g.compose(other)
        return g

    # A plain graph on the left defers to these, so the result is an `AlgebraicGraph` either way.
    __radd__, __rmul__ = __mul__, __add__

    def __rmatmul__(self, other: Any) -> "AlgebraicGraph":
        return as_algebraic(other).tensor(self) if is_diagram(other) else NotImplemented


def as_algebraic(g: Diagram) -> AlgebraicGraph:
    """`g` itself if it is an `AlgebraicGraph`, else a converted copy."""
    return g if isinstance(g, AlgebraicGraph) else AlgebraicGraph.from_graph(g)


def as_written(g: Graph, copy: bool = False) -> AlgebraicGraph:
    """Like `as_algebraic`, but H-boxes stay H-boxes. With `copy`, the result is never `g` itself."""
    if isinstance(g, AlgebraicGraph):
        return g.clone() if copy else g
    return AlgebraicGraph._imported(g, keep_h_boxes=True)
