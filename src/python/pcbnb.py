"""Exact routing through clusters, in a partial order: pcbnb's library from Python.

    problem = pcbnb.Problem([[0, 7, 2], [1, 0, 9], [8, 3, 0]], start=0)
    result = pcbnb.solve(problem, time_limit=5)
    print(result.status, result.cost, result.route)

Vertices and clusters count from 0. Messages about a route or a file count from 1, as files do.

A matrix is a list of rows or a NumPy array. Its diagonal is ignored, and math.inf is a missing arc.
Costs come back in the same units: as int if all were whole, and otherwise as float. They are exact
to six decimals, and a Notice says when they had to be rounded.

Every failure is an Error. Any number of threads may share a Problem and a Bound.
"""

from __future__ import annotations

import ctypes
import functools
import math
import operator
import os
import threading
import warnings
import weakref
from array import array
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint64, c_void_p
from dataclasses import dataclass, field
from typing import Any, Callable, Iterable, Iterator, Union

__all__ = [
    "Arborescence", "Assignment", "Bound", "Error", "NoonBean", "Notice", "Prefix", "Problem",
    "Result", "arborescence", "assignment", "noon_bean", "read", "solve", "version",
]

Matrix = Iterable[Iterable[float]]
Path = Union[str, bytes, "os.PathLike[str]"]

# `make install` writes the library's folder here. Until then it is the build folder.
_LIBDIR = os.path.join(os.path.dirname(__file__), os.pardir, os.pardir, "build")
_SONAME = "libpcbnb.so.1"

_INFINITY = 2**63 - 1
_NO_BOUND = -(2**63)
_NONE = -1
_COST_RANGE = 2**55
_MOST_DECIMALS = 6


class Error(Exception):
    """Any failure, with its cause."""


class Notice(UserWarning):
    """A remark, such as that costs were rounded, or that a part of a drawing is not cut."""


# ---- The library ---------------------------------------------------------------------------------

_NoticeCallback = ctypes.CFUNCTYPE(None, c_char_p, c_void_p)

# Each function's result and arguments, a letter each. A capital is a pointer to that type.
_TYPES: dict[str, Any] = {
    "-": None, "h": c_void_p, "H": POINTER(c_void_p), "i": c_int, "I": POINTER(c_int),
    "c": c_int64, "C": POINTER(c_int64), "d": c_double, "s": c_char_p, "u": c_uint64,
    "z": c_size_t, "n": _NoticeCallback,
}
_SIGNATURES = {
    "version": "s", "context_new": "h", "context_free": "-h", "message": "sh", "cancel": "-h",
    "on_notice": "-hnh", "set_threads": "ihi", "set_algorithm": "ihs", "set_bound": "ihs",
    "set_time_limit": "ihd", "set_gap": "ihd", "set_memory_limit": "-hz", "set_seed": "-hu",
    "set_initial_route": "ihIi", "set_proof": "ihs", "set_checkpoint": "ihs",
    "problem_new": "ihiCiH", "problem_read": "ihsH", "problem_free": "-h",
    "problem_set_clusters": "ihhiII", "problem_read_clusters": "ihhs", "problem_set_visits": "ihhi",
    "problem_add_order": "ihhii", "problem_set_start": "ihhi", "problem_set_end": "ihhi",
    "problem_set_path": "-h", "problem_require": "ihhi", "problem_vertices": "ih",
    "problem_clusters": "ih", "problem_decimals": "ih", "problem_route_length": "ih",
    "problem_cluster_of": "ihi", "problem_cost": "chii", "route_check": "ihhIiC",
    "solve": "ihhH", "status_name": "si", "result_free": "-h", "result_status": "ih",
    "result_cost": "ch", "result_bound": "ch", "result_gap": "dh", "result_route": "Ih",
    "result_length": "ih", "result_seconds": "dh", "result_nodes": "uh",
    "bound_new": "ihhsH", "bound_free": "-h", "prefix_new": "ihhH", "prefix_free": "-h",
    "prefix_push": "ihhi", "prefix_pop": "ih", "prefix_children": "ihhICI", "prefix_bound": "ch",
    "prefix_length": "ih", "prefix_vertices": "Ih",
    "workspace_new": "hi", "workspace_free": "-h", "workspace_message": "sh",
    "assignment": "ihiCC", "assignment_columns": "Ih", "assignment_row_duals": "Ch",
    "assignment_column_duals": "Ch", "arborescence": "ihiCiIC", "noon_bean": "ihiCiICC",
    "noon_bean_route": "ihiiIII",
}


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    """Loads it at the first use, so that a failure to do so is an Error like any other."""
    installed = os.path.join(_LIBDIR, _SONAME)
    try:
        library = ctypes.CDLL(installed if os.path.exists(installed) else _SONAME)
        for name, signature in _SIGNATURES.items():
            function = getattr(library, "pcbnb_" + name)
            function.restype = _TYPES[signature[0]]
            function.argtypes = [_TYPES[letter] for letter in signature[1:]]
    except (OSError, AttributeError) as error:
        raise Error(f"cannot use the library {_SONAME}: {error}") from None
    return library


def version() -> str:
    """The version of the library."""
    return str(_library().pcbnb_version().decode())


class _Handle(c_void_p):
    """A pointer that is freed when the last reference to it goes."""

    def own(self, free: Callable[[int], None], parent: _Handle | None = None) -> _Handle:
        """The finalizer holds the parent, which so outlives it even in a reference cycle."""
        if not self.value:
            raise Error("out of memory")
        finalizer = weakref.finalize(self, lambda value, _: free(value), self.value, parent)
        finalizer.atexit = False  # a daemon thread may still be using it then
        return self


class _Context:
    """The settings and the last error of one caller."""

    def __init__(self, time_limit: float | None = None, memory_limit: int | None = None) -> None:
        library = _library()
        self.handle = _Handle(library.pcbnb_context_new()).own(library.pcbnb_context_free)
        self.was_interrupted = False
        if time_limit is not None:
            self.call(library.pcbnb_set_time_limit, _real(time_limit, "the time limit"))
        if memory_limit is not None:
            library.pcbnb_set_memory_limit(self.handle, _unsigned(memory_limit, "the memory limit"))

    def check(self, code: int) -> None:
        if code:
            raise Error(_library().pcbnb_message(self.handle).decode())

    def call(self, function: Callable[..., int], *arguments: object) -> None:
        self.check(function(self.handle, *arguments))

    def call_long(self, function: Callable[..., int], *arguments: object) -> int:
        """Calls it on another thread, since only a thread that waits can see Ctrl-C.

        That cancels the call and sets `was_interrupted`. Returns the error code.
        """
        library = _library()
        codes: list[int] = []
        notices: list[bytes] = []
        is_done = threading.Event()
        callback = _NoticeCallback(lambda message, _: notices.append(message))

        def run() -> None:
            library.pcbnb_on_notice(self.handle, callback, None)
            codes.append(function(self.handle, *arguments))
            library.pcbnb_on_notice(self.handle, _NoticeCallback(0), None)
            is_done.set()

        thread = threading.Thread(target=run)
        try:
            thread.start()
            while not is_done.wait(0.1):
                pass
        except BaseException as stop:
            library.pcbnb_cancel(self.handle)
            if not isinstance(stop, KeyboardInterrupt) or thread.ident is None:
                raise
            self.was_interrupted = True
            is_done.wait()
        for notice in notices:
            warnings.warn(notice.decode(), Notice, stacklevel=4)
        return codes[0]

    def make(self, function: Callable[..., int], free: Callable[[int], None], *arguments: object,
             parent: _Handle | None = None, survives_interrupt: bool = False) -> _Handle:
        """Makes a handle with a call that may take long."""
        made = _Handle()
        code = self.call_long(function, *arguments, byref(made))
        if not code:
            made.own(free, parent)
        if self.was_interrupted and (code or not survives_interrupt):
            raise KeyboardInterrupt
        self.check(code)
        return made


# ---- Arguments: ctypes would cut a number to size, or a text at a zero, without a word -----------


def _whole(value: Any, what: str, least: int = -(2**31), most: int = 2**31 - 1) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise Error(f"{what} must be a whole number, not {value!r}") from None
    if not least <= number <= most:
        raise Error(f"{what} is out of range: {number}")
    return number


def _unsigned(value: Any, what: str) -> int:
    return _whole(value, what, 0, 2**64 - 1)


def _index(value: Any, what: str, count: int) -> int:
    number = _whole(value, f"a {what}")
    if not 0 <= number < count:
        raise Error(f"there is no {what} {number}; they run from 0 to {count - 1}")
    return number


def _real(value: Any, what: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise Error(f"{what} must be a number, not {value!r}") from None


def _text(value: Any, what: str) -> bytes:
    try:
        text = os.fsencode(value)
    except (TypeError, ValueError):
        raise Error(f"{what} must be a text, not {value!r}") from None
    if b"\0" in text:
        raise Error(f"{what} has a zero byte")
    return text


def _list(items: Any, what: str) -> list[Any]:
    try:
        return list(items.tolist() if hasattr(items, "tolist") else items)
    except TypeError:
        raise Error(f"{what} must be a list, not {items!r:.60}") from None


def _ints(numbers: list[int]) -> ctypes.Array[c_int]:
    return (c_int * len(numbers))(*numbers)


def _vertices(items: Iterable[int], what: str, n: int) -> ctypes.Array[c_int]:
    return _ints([_index(item, "vertex", n) for item in _list(items, what)])


def _cluster_of(clusters: Iterable[Iterable[int]], n: int) -> tuple[int, ctypes.Array[c_int]]:
    """The number of clusters, and each vertex's."""
    listed, cluster_of = _list(clusters, "the clusters"), [_NONE] * n
    for cluster, members in enumerate(listed):
        for vertex in _vertices(members, "a cluster", n):
            if cluster_of[vertex] not in (_NONE, cluster):
                raise Error(f"vertex {vertex} is in clusters {cluster_of[vertex]} and {cluster}")
            cluster_of[vertex] = cluster
    return len(listed), _ints(cluster_of)


def _in_units(cost: int, decimals: int) -> float:
    if cost in (_INFINITY, _NO_BOUND):
        return math.copysign(math.inf, cost)
    return float(cost / 10**decimals) if decimals else cost


def _scale(cost: Any, unit: int) -> int:
    """The whole part goes by itself, since a float cannot hold a large cost times the unit."""
    whole = int(cost)
    return whole * unit + int(round((cost - whole) * unit))


class _Costs:
    """A matrix as the library takes it: integers, in units of 10 ** -decimals.

    A reduction may go on to multiply them by `growth`.
    """

    def __init__(self, matrix: Matrix, growth: int = 1) -> None:
        rows = [_list(row, "a row of the costs") for row in _list(matrix, "the costs")]
        self.n, self.decimals = len(rows), 0
        if not rows or any(len(row) != self.n for row in rows):
            raise Error("the costs must be a square matrix with at least one row")
        for vertex, row in enumerate(rows):
            row[vertex] = 0
        costs = [cost for row in rows for cost in row]
        try:
            integers = array("q", map(operator.index, costs))
        except (TypeError, OverflowError):
            integers = array("q", self._scale_all(costs, _COST_RANGE // self.n // growth))
        self.cells = (c_int64 * len(integers)).from_buffer(integers)

    def _scale_all(self, costs: list[Any], limit: int) -> list[int]:
        try:
            finite = [cost for cost in costs if cost != math.inf]
            largest = int(max(max(finite), -min(finite))) + 1
            if largest > _COST_RANGE:
                raise Error(f"a cost is too large: none may be beyond {limit}")
            decimals = _MOST_DECIMALS
            while decimals > 0 and largest * 10**decimals > limit:
                decimals -= 1
            unit = 10**decimals
            scaled = [_scale(cost, unit) for cost in finite]
        except (TypeError, ValueError, OverflowError):
            raise Error("each cost must be a number, or math.inf for a missing arc") from None
        if not all(math.isclose(a / unit, b, rel_tol=1e-14) for a, b in zip(scaled, finite)):
            warnings.warn(f"the costs are rounded to {decimals} decimals", Notice, stacklevel=4)
        common = math.gcd(unit, *scaled)
        self.decimals = decimals
        while common % 10 ** (decimals - self.decimals + 1) == 0:
            self.decimals -= 1
        shortened = (cost // 10 ** (decimals - self.decimals) for cost in scaled)
        return [_INFINITY if cost == math.inf else next(shortened) for cost in costs]

    def in_units(self, costs: Iterable[int]) -> list[float]:
        return [_in_units(cost, self.decimals) for cost in costs]


# ---- Problems and solving ------------------------------------------------------------------------


class Problem:
    """Costs, clusters, an order and the ends of a route. It never changes once it is made.

    costs     costs[i][j] is the arc from i to j.
    clusters  Lists of vertices. A vertex in none is not visited, unless it is the start or the end.
              By default each vertex is a cluster.
    order     Pairs (a, b): cluster a comes before cluster b.
    start     The first vertex. By default any.
    end       The last vertex, which makes the route a path.
    closed    False makes it a path too. An end that is not given is then free.
    visits    With clusters, how many vertices to visit in each; by default one. Without, one
              number: how many vertices to visit besides the start and the end.
    require   Vertices that must be on the route.
    """

    def __init__(self, costs: Matrix, clusters: Iterable[Iterable[int]] | None = None,
                 order: Iterable[tuple[int, int]] = (), start: int | None = None,
                 end: int | None = None, *, closed: bool = True,
                 visits: Iterable[int] | int | None = None, require: Iterable[int] = ()) -> None:
        library, context, matrix = _library(), _Context(), _Costs(costs)
        self._handle = _Handle()
        context.call(library.pcbnb_problem_new, matrix.n, matrix.cells, matrix.decimals,
                     byref(self._handle))
        self._handle.own(library.pcbnb_problem_free)
        self._set_ends(context, start, end, closed)
        if clusters is not None:
            self._set_clusters(context, clusters, visits)
        self._set_rules(context, visits if clusters is None else None, order, require)

    def _set_ends(self, context: _Context, start: int | None, end: int | None,
                  closed: bool) -> None:
        library = _library()
        if not closed:
            library.pcbnb_problem_set_path(self._handle)
        for vertex, set_end in (
                (start, library.pcbnb_problem_set_start), (end, library.pcbnb_problem_set_end)):
            if vertex is not None:
                context.call(set_end, self._handle, _index(vertex, "vertex", self.vertices))

    def _set_clusters(self, context: _Context, clusters: Iterable[Iterable[int]],
                      visits: Iterable[int] | int | None) -> None:
        count, cluster_of = _cluster_of(clusters, self.vertices)
        counts = [1] * count if visits is None else _list(visits, "with clusters, the visits")
        if len(counts) != count:
            raise Error(f"there are {count} clusters, but visits for {len(counts)}")
        context.call(_library().pcbnb_problem_set_clusters, self._handle, count, cluster_of,
                     _ints([_whole(each, "a number of visits") for each in counts]))

    def _set_rules(self, context: _Context, visits: object, order: Iterable[tuple[int, int]],
                   require: Iterable[int]) -> None:
        library = _library()
        if visits is not None:
            context.call(library.pcbnb_problem_set_visits, self._handle,
                         _whole(visits, "without clusters, the visits"))
        count = library.pcbnb_problem_clusters(self._handle)
        for pair in _list(order, "the order"):
            ends = [_index(end, "cluster", count) for end in _list(pair, "a pair of the order")]
            if len(ends) != 2:
                raise Error(f"the order must consist of pairs, not {pair!r}")
            context.call(library.pcbnb_problem_add_order, self._handle, *ends)
        for vertex in _vertices(require, "the required vertices", self.vertices):
            context.call(library.pcbnb_problem_require, self._handle, vertex)

    def _in_units(self, cost: int) -> float:
        return _in_units(cost, _library().pcbnb_problem_decimals(self._handle))

    @property
    def vertices(self) -> int:
        """The number of vertices."""
        return int(_library().pcbnb_problem_vertices(self._handle))

    @property
    def route_length(self) -> int:
        """The number of vertices on every route."""
        return int(_library().pcbnb_problem_route_length(self._handle))

    @property
    def clusters(self) -> list[list[int]]:
        """The vertices of each cluster."""
        library = _library()
        members: list[list[int]] = [[] for _ in range(library.pcbnb_problem_clusters(self._handle))]
        for vertex in range(self.vertices):
            cluster = library.pcbnb_problem_cluster_of(self._handle, vertex)
            if cluster != _NONE:
                members[cluster].append(vertex)
        return members

    def cost(self, tail: int, head: int) -> float:
        """The cost of one arc."""
        ends = _vertices((tail, head), "an arc", self.vertices)
        return self._in_units(_library().pcbnb_problem_cost(self._handle, *ends))

    def check(self, route: Iterable[int]) -> float:
        """The cost of a route. If it is not feasible, the Error says why."""
        vertices, cost = _vertices(route, "the route", self.vertices), c_int64()
        _Context().call(_library().pcbnb_route_check, self._handle, vertices, len(vertices),
                        byref(cost))
        return self._in_units(cost.value)


def read(path: Path, *, clusters: Path | None = None, order: Iterable[tuple[int, int]] = (),
         start: int | None = None, end: int | None = None, closed: bool = True,
         visits: int | None = None, require: Iterable[int] = ()) -> Problem:
    """Reads a file of the TSPLIB family, a table of places or costs, or a DXF drawing.

    `clusters` names a cluster file. The other arguments add to the file, as for Problem.
    """
    library, context, problem = _library(), _Context(), Problem.__new__(Problem)
    problem._handle = context.make(library.pcbnb_problem_read, library.pcbnb_problem_free,
                                   _text(path, "the path"))
    problem._set_ends(context, start, end, closed)
    if clusters is not None:
        context.call(library.pcbnb_problem_read_clusters, problem._handle,
                     _text(clusters, "the path of the cluster file"))
    problem._set_rules(context, visits, order, require)
    return problem


def _handle_of(problem: Problem) -> _Handle:
    if not isinstance(problem, Problem):
        raise Error(f"the problem must be a pcbnb.Problem, not {type(problem).__name__}")
    return problem._handle


@dataclass(frozen=True)
class Result:
    """How a solve ended.

    status  "optimal", "feasible", "gap_limit", "time_limit", "memory_limit", "interrupted" or
            "infeasible".
    cost    Of the route, or math.inf if there is none.
    bound   No route costs less.
    gap     Between the two, in percent of the bound.
    route   A closed one does not repeat its first vertex. It is empty if there is none.
    """

    status: str
    cost: float
    bound: float
    gap: float
    route: list[int]
    seconds: float
    nodes: int


def solve(problem: Problem, time_limit: float | None = None, threads: int | None = None, *,
          gap: float = 0, memory_limit: int | None = None, algorithm: str = "auto",
          bound: str = "auto", seed: int = 0, initial: Iterable[int] | None = None,
          proof: Path | None = None, checkpoint: Path | None = None) -> Result:
    """Searches until it has a proof or reaches a limit.

    Ctrl-C stops it too. The result then has the status "interrupted", and the best route so far.
    The arguments are the command's options of the same names, in seconds, percent and bytes.
    """
    library, handle, context = _library(), _handle_of(problem), _Context(time_limit, memory_limit)
    context.call(library.pcbnb_set_threads, 0 if threads is None else _whole(threads, "threads"))
    context.call(library.pcbnb_set_gap, _real(gap, "the gap"))
    context.call(library.pcbnb_set_algorithm, _text(algorithm, "the algorithm"))
    context.call(library.pcbnb_set_bound, _text(bound, "the bound"))
    library.pcbnb_set_seed(context.handle, _unsigned(seed, "the seed"))
    if initial is not None:
        route = _vertices(initial, "the initial route", problem.vertices)
        context.call(library.pcbnb_set_initial_route, route, len(route))
    if proof is not None:
        context.call(library.pcbnb_set_proof, _text(proof, "the path of the proof"))
    if checkpoint is not None:
        context.call(library.pcbnb_set_checkpoint, _text(checkpoint, "the path of the checkpoint"))
    result = context.make(library.pcbnb_solve, library.pcbnb_result_free, handle,
                          survives_interrupt=True)
    return Result(
        status=library.pcbnb_status_name(library.pcbnb_result_status(result)).decode(),
        cost=problem._in_units(library.pcbnb_result_cost(result)),
        bound=problem._in_units(library.pcbnb_result_bound(result)),
        gap=library.pcbnb_result_gap(result),
        route=library.pcbnb_result_route(result)[:library.pcbnb_result_length(result)],
        seconds=library.pcbnb_result_seconds(result),
        nodes=library.pcbnb_result_nodes(result))


# ---- Bounds for a search of one's own ------------------------------------------------------------


class Bound:
    """A lower bound on the routes that begin with a prefix, prepared once for a problem.

    The name is "dual", "subset", or "ap-", "msap-" or "atsp-" with "h1", "h2" or "nb". Several
    names with commas between them give the largest of those bounds, and "auto" is "dual,subset".
    """

    def __init__(self, problem: Problem, name: str = "auto") -> None:
        library = _library()
        self._problem = problem
        self._handle = _Context().make(library.pcbnb_bound_new, library.pcbnb_bound_free,
                                       _handle_of(problem), _text(name, "the bound"),
                                       parent=problem._handle)

    def prefix(self) -> Prefix:
        """A new empty prefix. Give each thread its own."""
        return Prefix(self)


class Prefix:
    """The beginning of a route, with its bound. len() and iteration give its vertices."""

    def __init__(self, bound: Bound) -> None:
        self._library, self._context = _library(), _Context()
        self._handle = _Context().make(self._library.pcbnb_prefix_new,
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
        return _in_units(self._library.pcbnb_prefix_bound(self._handle), self._decimals)

    def push(self, vertex: int) -> float:
        """Appends a vertex, and returns the bound. A step that breaks a rule is an Error."""
        with self._lock:
            self._context.call(self._library.pcbnb_prefix_push, self._handle,
                               _index(vertex, "vertex", self._n))
            return self.bound

    def pop(self) -> int:
        """Removes the last vertex, and returns it."""
        with self._lock:
            vertex = int(self._library.pcbnb_prefix_pop(self._handle))
        if vertex == _NONE:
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
        return [(vertex, _in_units(bound, self._decimals))
                for vertex, bound in zip(vertices, bounds)]


# ---- Bounds for a plain matrix -------------------------------------------------------------------


def _call_on_workspace(function: Callable[..., int], n: int, *arguments: object) -> _Handle:
    library = _library()
    workspace = _Handle(library.pcbnb_workspace_new(n)).own(library.pcbnb_workspace_free)
    if function(workspace, n, *arguments):
        raise Error(library.pcbnb_workspace_message(workspace).decode())
    return workspace


@dataclass(frozen=True)
class Assignment:
    """Each row's column, and duals that sum to the value. If that is math.inf, they are empty."""

    value: float
    columns: list[int]
    row_duals: list[float]
    column_duals: list[float]


def assignment(costs: Matrix) -> Assignment:
    """The cheapest way to give each row its own column, off the diagonal. No tour costs less."""
    library, matrix, value = _library(), _Costs(costs), c_int64()
    workspace = _call_on_workspace(library.pcbnb_assignment, matrix.n, matrix.cells, byref(value))
    n = 0 if value.value == _INFINITY else matrix.n
    return Assignment(_in_units(value.value, matrix.decimals),
                      library.pcbnb_assignment_columns(workspace)[:n],
                      matrix.in_units(library.pcbnb_assignment_row_duals(workspace)[:n]),
                      matrix.in_units(library.pcbnb_assignment_column_duals(workspace)[:n]))


@dataclass(frozen=True)
class Arborescence:
    """Each vertex's parent, and None for the root. If the value is math.inf, there are none."""

    value: float
    parents: list[int | None]


def arborescence(costs: Matrix, root: int = 0) -> Arborescence:
    """The cheapest tree of arcs that reaches every vertex from the root."""
    matrix, value = _Costs(costs), c_int64()
    parents = (c_int * matrix.n)()
    _call_on_workspace(_library().pcbnb_arborescence, matrix.n, matrix.cells,
                       _index(root, "vertex", matrix.n), parents, byref(value))
    found = [] if value.value == _INFINITY else parents[:]
    return Arborescence(_in_units(value.value, matrix.decimals),
                        [None if parent == _NONE else parent for parent in found])


@dataclass(frozen=True)
class NoonBean:
    """An ATSP whose optimum, less the offset, is that of the tour through the clusters."""

    costs: list[list[float]]
    offset: float
    _cluster_of: list[int] = field(repr=False)

    def route(self, tour: Iterable[int]) -> list[int]:
        """The vertices, one of each cluster, that a tour of the ATSP stands for."""
        n, m = len(self._cluster_of), max(self._cluster_of) + 1
        vertices, route = _vertices(tour, "the tour", n), (c_int * m)()
        if len(vertices) != n:
            raise Error(f"the tour has {len(vertices)} vertices, and the ATSP has {n}")
        _call_on_workspace(_library().pcbnb_noon_bean_route, n, m, _ints(self._cluster_of),
                           vertices, route)
        return list(route)


def noon_bean(costs: Matrix, clusters: Iterable[Iterable[int]]) -> NoonBean:
    """Reduces a tour through one vertex of each cluster to an ATSP. Each vertex needs a cluster."""
    listed = _list(clusters, "the clusters")
    matrix, offset = _Costs(costs, growth=2 * len(listed) + 2), c_int64()
    n, (m, cluster_of) = matrix.n, _cluster_of(listed, matrix.n)
    if _NONE in cluster_of:
        raise Error(f"vertex {cluster_of[:].index(_NONE)} is in no cluster")
    atsp = (c_int64 * (n * n))()
    _call_on_workspace(_library().pcbnb_noon_bean, n, matrix.cells, m, cluster_of, atsp,
                       byref(offset))
    return NoonBean([matrix.in_units(atsp[row * n:row * n + n]) for row in range(n)],
                    _in_units(offset.value, matrix.decimals), cluster_of[:])
