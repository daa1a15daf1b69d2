"""The calls that give a result."""

from __future__ import annotations

from typing import Any, Callable, Iterable

from . import _arguments as arguments
from ._arguments import Path
from ._context import Context, Function
from ._library import Error, ResultCallback, library
from ._problem import Problem, handle_of
from ._result import Progress, Result, progress_of, result_of

Callback = Callable[[Progress], object]

# Each setting's check, and what a message calls it.
_SETTINGS: dict[str, tuple[Callable[[Any, str], object], str]] = {
    "time_limit": (arguments.real, "the time limit"), "threads": (arguments.whole, "threads"),
    "gap": (arguments.real, "the gap"), "memory_limit": (arguments.unsigned, "the memory limit"),
    "algorithm": (arguments.text, "the algorithm"), "bound": (arguments.text, "the bound"),
    "seed": (arguments.unsigned, "the seed"), "proof": (arguments.text, "the path of the proof"),
    "checkpoint": (arguments.text, "the path of the checkpoint"),
    "checkpoint_interval": (arguments.length, "the time between checkpoints"),
}


def _configure(problem: Problem, initial: Iterable[int] | None = None,
               **settings: object) -> Context:
    context, n = Context(force=True), library().pcbnb_problem_vertices(handle_of(problem))
    for name, value in settings.items():
        if value is not None:
            check, what = _SETTINGS[name]
            context.call(getattr(library(), "pcbnb_set_" + name), check(value, what))
    if initial is not None:
        route = arguments.route(initial, "the initial route", n)
        context.call(library().pcbnb_set_initial_route, route, len(route))
    return context


def _watch(context: Context, problem: Problem, callback: Callback) -> list[BaseException]:
    """Passes progress on. An exception cannot pass through C, so it waits in the returned list."""
    if not callable(callback):
        raise Error(f"progress must be a function, not {callback!r:.60}")
    raised, handle, has_stopped = list[BaseException](), context.handle, False

    def report(state: int, _: object) -> None:
        nonlocal has_stopped
        try:
            has_stopped = has_stopped or bool(callback(progress_of(state, problem)))
        except BaseException as error:
            raised.append(error)
            has_stopped = True
        if has_stopped:
            library().pcbnb_cancel(handle)

    context.on_progress = ResultCallback(report)
    library().pcbnb_on_progress(handle, context.on_progress, None)
    return raised


def _run(context: Context, function: Function, problem: Problem, progress: Callback | None,
         *values: object) -> Result:
    raised = [] if progress is None else _watch(context, problem, progress)
    try:
        result = context.make_long(function, library().pcbnb_result_free, problem._handle, *values,
                                   survives_interrupt=True)
    finally:
        if raised:
            raise raised.pop()
    return result_of(context, result, problem)


def solve(problem: Problem, time_limit: float | None = None, threads: int | None = None, *,
          gap: float = 0, memory_limit: int | None = None, algorithm: str = "auto",
          bound: str = "auto", seed: int = 0, initial: Iterable[int] | None = None,
          proof: Path | None = None, checkpoint: Path | None = None,
          checkpoint_every: float | None = None, progress: Callback | None = None) -> Result:
    """Searches until it has a proof or reaches a limit.

    The arguments are the command's options of the same names, in seconds, percent and bytes.
    `proof` replaces any file of that name, but for a checkpoint or the problem's own file.

    `progress` gets a Progress at each new route and bound, and now and then. It is called from a
    thread of the solve, which waits for it. A true answer or Ctrl-C stops the solve: the result
    then has the status "interrupted", and the best route so far. An exception comes through.
    """
    context = _configure(problem, initial, time_limit=time_limit, threads=threads, gap=gap,
                         memory_limit=memory_limit, algorithm=algorithm, bound=bound, seed=seed,
                         proof=proof, checkpoint=checkpoint, checkpoint_interval=checkpoint_every)
    return _run(context, library().pcbnb_solve, problem, progress)


def split(problem: Problem, parts: int, folder: Path, *, time_limit: float | None = None,
          threads: int | None = None, memory_limit: int | None = None, algorithm: str = "auto",
          bound: str = "auto", seed: int = 0, initial: Iterable[int] | None = None,
          proof: Path | None = None, checkpoint: Path | None = None,
          progress: Callback | None = None) -> Result:
    """Writes the checkpoints 1.part, 2.part and so on, which together cover the problem.

    Solve each as a `checkpoint`, anywhere, and then merge them.
    """
    context = _configure(problem, initial, time_limit=time_limit, threads=threads,
                         memory_limit=memory_limit, algorithm=algorithm, bound=bound, seed=seed,
                         proof=proof, checkpoint=checkpoint)
    return _run(context, library().pcbnb_split, problem, progress,
                arguments.whole(parts, "the number of parts"), arguments.text(folder, "the folder"))


def merge(problem: Problem, folder: Path, *, proof: Path | None = None) -> Result:
    """The result of the whole problem, from the parts in the folder."""
    return _run(_configure(problem, proof=proof), library().pcbnb_merge, problem, None,
                arguments.text(folder, "the folder"))


def read_atsp_tour(problem: Problem, path: Path) -> Result:
    """The route that a tour of Problem.write_atsp's file stands for."""
    return _run(_configure(problem), library().pcbnb_atsp_tour_read, problem, None,
                arguments.text(path, "the path"))
