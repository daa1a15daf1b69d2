"""Bounds for a search of one's own."""

from __future__ import annotations

import threading
from ctypes import byref, c_int, c_int64
from typing import Iterator

from . import _arguments as arguments
from ._context import Context
from ._library import NONE, Error, Local, in_units, library
from ._problem import Problem, handle_of


class Bound(Local):
    """A lower bound on the routes that begin with a prefix, prepared once for a problem.

    The name is "dual", "patterns", "subset", or "ap-", "msap-" or "atsp-" with "h1", "h2" or "nb".
    Several
    names with commas between them give the largest of those bounds, and "auto" is "dual,subset".
    """

    def __init__(self, problem: Problem, name: str = "auto") -> None:
        self._problem = problem
        self._handle = Context().make_long(
            library().pcbnb_bound_new, library().pcbnb_bound_free, handle_of(problem),
            arguments.text(name, "the bound"), parent=problem._handle)

    def prefix(self) -> Prefix:
        """A new empty prefix. Give each thread its own."""
        return Prefix(self)


class Prefix(Local):
    """The beginning of a route, with its bound. len() and iteration give its vertices."""

    def __init__(self, bound: Bound) -> None:
        if not isinstance(bound, Bound):
            raise Error(f"the bound must be a pcbnb.Bound, not {type(bound).__name__}")
        self._library, self._context = library(), Context()
        self._handle = Context().make_long(self._library.pcbnb_prefix_new,
                                           self._library.pcbnb_prefix_free, bound._handle,
                                           parent=bound._handle)
        self._n = bound._problem.vertices
        self._decimals = self._library.pcbnb_problem_decimals(bound._problem._handle)
        self._children, self._bounds = (c_int * self._n)(), (c_int64 * self._n)()
        self._lock = threading.Lock()  # so that a prefix that is shared by mistake cannot crash

    def __len__(self) -> int:
        return int(self._library.pcbnb_prefix_length(self._handle))

    def __iter__(self) -> Iterator[int]:
        with self._lock:
            return iter(self._library.pcbnb_prefix_vertices(self._handle)[:len(self)])

    @property
    def bound(self) -> float:
        """No route that begins so costs less. For a whole route it is the cost."""
        return in_units(self._library.pcbnb_prefix_bound(self._handle), self._decimals)

    def push(self, vertex: int) -> float:
        """Appends a vertex, and returns the bound. A step that breaks a rule is an Error."""
        with self._lock:
            self._context.call(self._library.pcbnb_prefix_push, self._handle,
                               arguments.index(vertex, "vertex", self._n))
            return self.bound

    def pop(self) -> int:
        """Removes the last vertex, and returns it."""
        with self._lock:
            vertex = int(self._library.pcbnb_prefix_pop(self._handle))
        if vertex == NONE:
            raise Error("the prefix is empty")
        return vertex

    def children(self) -> list[tuple[int, float]]:
        """Each vertex that may come next, with the bound after it, from the least bound.

        Where a closed route may begin anywhere, the empty prefix lists only enough vertices for one
        rotation of every route.
        """
        count = c_int()
        with self._lock:
            self._context.call(self._library.pcbnb_prefix_children, self._handle, self._children,
                               self._bounds, byref(count))
            vertices, bounds = self._children[:count.value], self._bounds[:count.value]
        return [(vertex, in_units(bound, self._decimals))
                for vertex, bound in zip(vertices, bounds)]
