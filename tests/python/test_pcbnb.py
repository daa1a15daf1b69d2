"""The Python module, against enumeration. `make test-python` runs it."""

import gc
import itertools
import math
import os
import random
import signal
import tempfile
import threading
import unittest
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import pcbnb

try:
    import numpy
except ImportError:
    numpy = None

INSTANCES = Path(__file__).parents[2] / "instances"
COSTS = [[0, 7, 2], [1, 0, 9], [8, 3, 0]]


def random_costs(generator, n):
    return [[generator.randrange(-20, 200) / 4 if generator.randrange(12) else math.inf
             for _ in range(n)] for _ in range(n)]


def tour_cost(costs, route):
    return sum(costs[route[i - 1]][route[i]] for i in range(len(route)))


def best_tour(costs, clusters, order=()):
    return min(tour_cost(costs, route)
               for rest in itertools.permutations(range(1, len(clusters)))
               if all(rest.index(a) < rest.index(b) for a, b in order)
               for route in itertools.product(*(clusters[c] for c in (0, *rest))))


def search(prefix, length, best=math.inf):
    if len(prefix) == length:
        return prefix.bound
    for vertex, bound in prefix.children():
        if bound < best:
            assert prefix.push(vertex) == bound
            best = min(best, search(prefix, length, best))
            assert prefix.pop() == vertex
    return best


class Solving(unittest.TestCase):
    def test_solves_and_searches_agree_with_enumeration(self):
        generator = random.Random(1)
        clusters, order = [[0], [1, 2], [3, 4], [5], [6, 7]], [(3, 1), (2, 4)]
        for name in ["dual", "subset", "ap-h1", "msap-nb", "auto"] * 4:
            costs = random_costs(generator, 8)
            problem = pcbnb.Problem(costs, clusters, order, start=0)
            result = pcbnb.solve(problem, threads=1)
            self.assertEqual(result.cost, best_tour(costs, clusters, order))
            self.assertEqual((result.status, result.bound), ("optimal", result.cost))
            self.assertEqual(problem.check(result.route), result.cost)
            self.assertEqual(search(pcbnb.Bound(problem, name).prefix(), 5), result.cost)

    def test_ends_and_visits(self):
        for options, route, cost in [
                (dict(closed=False), [1, 0, 2], 3),
                (dict(start=0, end=2), [0, 1, 2], 16),
                (dict(start=0, visits=1), [0, 1], 8),
                (dict(start=0, visits=1, require=[2]), [0, 2], 10),
                (dict(clusters=[[0, 1, 2]], visits=[2], closed=False), [1, 0], 1)]:
            result = pcbnb.solve(pcbnb.Problem(COSTS, **options))
            self.assertEqual((result.route, result.cost), (route, cost))
            self.assertIsInstance(result.cost, int)

    def test_an_infeasible_problem_is_a_status_and_a_notice(self):
        with self.assertWarnsRegex(pcbnb.Notice, "cycle"):
            result = pcbnb.solve(pcbnb.Problem(COSTS, order=[(1, 2), (2, 1)]))
        self.assertEqual((result.status, result.cost, result.route), ("infeasible", math.inf, []))

    def test_files(self):
        problem = pcbnb.read(INSTANCES / "st70.tsp", start=52, clusters=INSTANCES / "st70.clusters")
        self.assertEqual((problem.vertices, problem.route_length), (70, 22))
        self.assertEqual(problem.clusters[3], [8, 24, 26, 38, 39, 44, 45, 60])
        self.assertEqual(problem.cost(0, 1), 59)
        with tempfile.TemporaryDirectory() as folder:
            result = pcbnb.solve(problem, proof=Path(folder, "proof"))
            self.assertIn("pcbnb proof", Path(folder, "proof").read_text())
        self.assertEqual(result.cost, 238)
        wine = pcbnb.read(INSTANCES / "wine20.atsp", closed=False, visits=9)
        self.assertEqual(pcbnb.solve(wine).cost, 122.85)

    def test_ctrl_c_gives_the_best_route_so_far(self):
        generator = random.Random(2)
        costs = [[generator.randrange(1000) for _ in range(80)] for _ in range(80)]
        problem = pcbnb.Problem(costs, start=0)
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, previous)
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        result = pcbnb.solve(problem, 60, 1, algorithm="bnb", bound="none", initial=range(80))
        self.assertEqual(result.status, "interrupted")
        self.assertEqual(problem.check(result.route), result.cost)


class Costs(unittest.TestCase):
    def test_they_are_exact(self):
        for a, b, total in [(0.1, 0.2, 0.3), (Decimal("1.000001"), 2, 3.000001),
                            (2**53 + 1, 2, 2**53 + 3), (1e15 + 1, 2.0, 10**15 + 3)]:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                self.assertEqual(pcbnb.assignment([[math.nan, a], [b, None]]).value, total)

    def test_rounding_has_a_notice(self):
        with self.assertWarnsRegex(pcbnb.Notice, "6 decimals"):
            self.assertEqual(pcbnb.assignment([[0, 1 / 3], [1, 0]]).value, 1.333333)
        with self.assertWarnsRegex(pcbnb.Notice, "1 decimals"):
            self.assertEqual(pcbnb.Problem([[0, 1 / 3], [1e15, 0]]).cost(0, 1), 0.3)

    @unittest.skipUnless(numpy, "NumPy is not installed")
    def test_arrays_of_any_layout(self):
        costs = numpy.array(COSTS)
        spread = numpy.kron(costs, numpy.ones((2, 2)))[::2, ::2]
        for matrix in [numpy.asfortranarray(costs), costs.astype(">u2"), costs.astype("float32"),
                       spread, list(costs), [list(row) for row in spread]]:
            self.assertEqual(pcbnb.assignment(matrix).columns, [2, 0, 1])
        self.assertEqual(pcbnb.assignment(costs.T).columns, [1, 2, 0])
        problem = pcbnb.Problem(costs, numpy.arange(3).reshape(3, 1), numpy.array([[1, 2]]),
                                numpy.int8(0))
        self.assertEqual(pcbnb.solve(problem).cost, 24)


class Bounds(unittest.TestCase):
    def test_matrix_routines(self):
        found = pcbnb.assignment(COSTS)
        self.assertEqual((found.value, sum(found.row_duals + found.column_duals)), (6, 6))
        self.assertEqual(pcbnb.arborescence(COSTS, root=0), pcbnb.Arborescence(5, [None, 2, 0]))
        self.assertEqual(pcbnb.assignment([[0]]), pcbnb.Assignment(math.inf, [], [], []))

    def test_noon_bean_keeps_the_optimum(self):
        costs, clusters = random_costs(random.Random(3), 6), [[0, 3], [1, 4], [2, 5]]
        reduced = pcbnb.noon_bean(costs, clusters)
        tour = pcbnb.solve(pcbnb.Problem(reduced.costs))
        self.assertEqual(tour.cost - reduced.offset, best_tour(costs, clusters))
        self.assertEqual(tour_cost(costs, reduced.route(tour.route)), best_tour(costs, clusters))

    def test_a_prefix_keeps_its_bound_and_problem_alive(self):
        prefix = pcbnb.Bound(pcbnb.Problem(COSTS, start=0), "dual").prefix()
        gc.collect()
        self.assertEqual((len(prefix), prefix.bound, prefix.children()), (0, 6, [(0, 6)]))
        self.assertEqual([prefix.push(vertex) for vertex in range(3)][-1], 24)
        self.assertEqual((list(prefix), prefix.children()), ([0, 1, 2], []))

    def test_a_reference_cycle_is_freed_from_the_prefix_to_the_problem(self):
        problem = pcbnb.Problem(COSTS, start=0)
        bound = pcbnb.Bound(problem, "ap-h1")
        cycle, freed = [problem, bound, bound.prefix()], []
        watchers = [weakref.ref(each._handle, lambda _, kind=type(each): freed.append(kind))
                    for each in cycle]
        cycle.append(cycle)
        del problem, bound, cycle
        for _ in watchers:
            gc.collect()
        self.assertEqual(freed, [pcbnb.Prefix, pcbnb.Bound, pcbnb.Problem])

    def test_threads_share_a_bound(self):
        problem = pcbnb.read(INSTANCES / "tiny.pcgtsp")
        bound = pcbnb.Bound(problem)
        with ThreadPoolExecutor(4) as pool:
            found = pool.map(lambda _: search(bound.prefix(), problem.route_length), range(8))
        self.assertEqual(set(found), {12})


class Failures(unittest.TestCase):
    def test_each_is_an_error_with_its_cause(self):
        problem = pcbnb.Problem(COSTS, start=0)
        prefix = pcbnb.Bound(problem, "ap-h1").prefix()
        for call, cause in [
                (lambda: pcbnb.Problem([]), "square"),
                (lambda: pcbnb.Problem([[0, 1], [1]]), "square"),
                (lambda: pcbnb.Problem([1, 2]), "must be a list"),
                (lambda: pcbnb.Problem([[0, "1"], [1, 0]]), "must be a number"),
                (lambda: pcbnb.Problem([[0, math.nan], [1, 0]]), "must be a number"),
                (lambda: pcbnb.Problem([[0, -math.inf], [1, 0]]), "must be a number"),
                (lambda: pcbnb.Problem([[0, 2**70], [1, 0]]), "too large"),
                (lambda: pcbnb.assignment([[0, 2**60], [1, 0]]), "too large"),
                (lambda: pcbnb.Problem(COSTS, start=2**32), "out of range"),
                (lambda: pcbnb.Problem(COSTS, start=1.0), "whole number"),
                (lambda: pcbnb.Problem(COSTS, [[0, 1], [1, 2]]), "clusters 0 and 1"),
                (lambda: pcbnb.Problem(COSTS, [[0], [3]]), "no vertex 3"),
                (lambda: pcbnb.Problem(COSTS, [[0], [1]], visits=[1]), "visits for 1"),
                (lambda: pcbnb.Problem(COSTS, order=[(0, 1, 2)]), "pairs"),
                (lambda: pcbnb.read("no such file"), "No such file"),
                (lambda: pcbnb.read("a\0b"), "zero byte"),
                (lambda: pcbnb.solve(COSTS), "pcbnb.Problem"),
                (lambda: pcbnb.solve(problem, time_limit="soon"), "must be a number"),
                (lambda: pcbnb.solve(problem, algorithm="guess"), "guess"),
                (lambda: pcbnb.solve(problem, initial=[0, 1]), "missing"),
                (lambda: problem.check([0, 1, 1]), "twice"),
                (lambda: pcbnb.Bound(problem, "best"), "no bound 'best'"),
                (prefix.pop, "empty"),
                (lambda: prefix.push(1), "no route begins there"),
                (lambda: pcbnb.arborescence(COSTS, 3), "no vertex 3"),
                (lambda: pcbnb.noon_bean(COSTS, [[0], [1]]), "in no cluster"),
                (lambda: pcbnb.noon_bean(COSTS, [[0], [1, 2]]).route([0, 1]), "has 2 vertices")]:
            with self.subTest(cause), self.assertRaisesRegex(pcbnb.Error, cause):
                call()
