"""Arrays, names, pickles, callbacks and files, as a Python user meets them."""

import copy
import inspect
import itertools
import json
import math
import os
import pickle
import random
import re
import subprocess
import sys
import tempfile
import unittest
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pcbnb

try:
    import numpy
    import pandas
except ImportError:
    pandas = None

ROOT = Path(__file__).parents[2]
INSTANCES = ROOT / "instances"
COSTS, NAMES = [[0, 7, 2.5], [1, 0, 9], [8, 3, 0]], ["Mill", "Farm", "Inn"]
FACTS = [name for name, _ in inspect.getmembers(pcbnb.Problem, inspect.isdatadescriptor)
         if name[0] != "_"]


def hard_problem():
    generator = random.Random(2)
    return pcbnb.Problem([[generator.randrange(1000) for _ in range(80)] for _ in range(80)])


class Scratch(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        warnings.simplefilter("ignore", pcbnb.Notice)

    def assert_refused(self, cases):
        for call, cause in cases:
            with self.subTest(cause), self.assertRaisesRegex(pcbnb.Error, cause):
                call()


class Inputs(Scratch):
    def test_what_would_be_misread_is_refused(self):
        named = pcbnb.Problem(COSTS, names=NAMES)
        self.assert_refused([
            (lambda: pcbnb.Problem([dict(enumerate(row)) for row in COSTS]), "not a mapping"),
            (lambda: pcbnb.Problem(COSTS, [[0], [1, 2]], visits={0: 1, 1: 2}), "not a mapping"),
            (lambda: pcbnb.Problem(COSTS, require=[False, False, True]), "mask"),
            (lambda: pcbnb.Problem(COSTS, order=[{1, 2}]), "no order"),
            (lambda: pcbnb.Problem(COSTS, names=NAMES, require="Inn"), "must be a list"),
            (lambda: pcbnb.Problem(COSTS, names=[1, 2, 3], start=1), "position or a name"),
            (lambda: pcbnb.Problem(COSTS, start="1"), "no vertex named"),
            (lambda: pcbnb.Problem(COSTS, names=["a", "a", "b"], start="a"), "several"),
            (lambda: pcbnb.Problem(COSTS, [[0], [1, 2]], [("Inn", "Mill")], names=NAMES), "no cl"),
            (lambda: pcbnb.Problem(COSTS, names=["a", "b\n", "c"]), "vertex 1 must"),
            (lambda: pcbnb.Problem([[0, 1, math.nan], [1, 0, 1], [1, 1, 0]]), r"\[0\]\[2\]"),
            (lambda: pcbnb.Problem([[0, 2**53 + 1], [math.inf, 0]]), "too large"),
            (lambda: pcbnb.Problem.from_points([(0, 0), (1,)]), "same coordinates"),
            (lambda: pcbnb.Problem.from_points([(100, 0)], metric="great-circle"), "latitude"),
            (lambda: pcbnb.Problem.from_points([(0, 0), (1e-7, 0)]), "wipes out"),
            (lambda: pcbnb.read(INSTANCES / "st70.tsp", home=(1, 1)), "only for a DXF"),
            (lambda: pcbnb.Problem([[0, 7e-9], [1e-9, 0]]), "wipes them out"),
            (lambda: pcbnb.Problem(COSTS, closed=None), "True or False"),
            (lambda: pcbnb.Problem(COSTS, names=[1.0, 2.0, 3.0], start=1), "or a name"),
            (lambda: pcbnb.solve(named, progress=1), "function")])

    def test_messages_count_from_zero(self):
        ordered = pcbnb.Problem(COSTS, order=[(1, 2)], start=0)
        self.assert_refused([
            (lambda: ordered.check([0, 2, 1]), "vertex 1 before vertex 2"),
            (lambda: pcbnb.read(INSTANCES / "st70.tsp").check([1, 2]), "vertex 0 is"),
            (lambda: pcbnb.Problem(COSTS, [[0], [1]], visits=[2, 1]), "cluster 0"),
            (lambda: pcbnb.noon_bean(COSTS, [[], [0], [1, 2]]), "cluster 0 is empty")])

    def test_points_and_names(self):
        problem = pcbnb.Problem.from_points([(0, 0), (3, 0), (3, 4)], names=NAMES, start="Inn",
                                            order=[("Farm", "Mill")])
        result = pcbnb.solve(problem)
        self.assertEqual((result.cost, result.names), (12, ["Inn", "Farm", "Mill"]))
        self.assertEqual((problem.points[2], problem.order), ((3, 4), [(1, 0)]))
        earth = pcbnb.Problem.from_points([(0, -1), (0, 1)], metric="great-circle")
        self.assertEqual(earth.cost(0, 1), 222390)

    @unittest.skipUnless(pandas, "pandas is not installed")
    def test_every_type_and_layout_gives_the_same_costs(self):
        costs = numpy.random.default_rng(0).integers(100, size=(6, 6)) * (1 - numpy.eye(6))
        for kind in [*"bBhHiIlLqQefdO", ">i4", ">f8"]:
            array = costs.astype(kind)
            frozen = array.copy()
            frozen.flags.writeable = False
            for view in [array.T, array[::-1, ::-1], array[::2, ::2], frozen]:
                self.assertEqual(pcbnb.Problem(view).costs, view.tolist())
        self.assertEqual(pcbnb.Problem(numpy.full((2, 2), 200, "B")).cost(0, 1), 200)
        self.assert_refused([
            (lambda: pcbnb.Problem(numpy.full((2, 2), 2**64 - 1, "Q")), "too large"),
            (lambda: pcbnb.Problem(costs > 0), "truth values"),
            (lambda: pcbnb.Problem(costs[:2]), "2 by 6"),
            (lambda: pcbnb.Problem(numpy.ma.masked_greater(costs, 50)), "not None")])

    @unittest.skipUnless(pandas, "pandas is not installed")
    def test_frames_are_matched_by_their_labels(self):
        for labels in [NAMES, [0, 1, 2], [3, 1, 2]]:
            frame = pandas.DataFrame(COSTS, index=labels, columns=labels)
            for columns in itertools.permutations(labels):
                self.assertEqual(pcbnb.Problem(frame[list(columns)]).costs, COSTS)
        places = pandas.DataFrame({"lon": [19, 20], "lat": [50, 60]}, index=["a", "b"])
        problem = pcbnb.Problem.from_points(places, metric="great-circle")
        self.assertEqual((problem.points, problem.names), ([(50, 19), (60, 20)], ["a", "b"]))
        for same in [places.add_prefix("stop_"), places.to_records(index=False),
                     places.itertuples(index=False)]:
            self.assertEqual(pcbnb.Problem.from_points(same, metric="great-circle").points,
                             problem.points)
        self.assert_refused([
            (lambda: pcbnb.Problem.from_points(places), "great-circle"),
            (lambda: pcbnb.Problem.from_points(pandas.DataFrame(COSTS, columns=NAMES)), "only x"),
            (lambda: pcbnb.Problem(pandas.Series(COSTS).iloc[::-1]), "has labels"),
            (lambda: pcbnb.Problem(COSTS, start=numpy.array([1, 2])), "whole number"),
            (lambda: pcbnb.Problem(pandas.DataFrame(COSTS, NAMES, list("abc"))), "same labels"),
            (lambda: pcbnb.Problem([pandas.Series(row, NAMES) for row in COSTS]), "has labels")])

    def test_reading_options(self):
        Path("a.csv").write_text('Ort,"O,st",Nord\nSète,0,0\nB,300,0\nC,300,400\n', "cp1252")
        problem = pcbnb.read("a.csv", encoding="windows-1252", start="Sète",
                             columns={"x": "O,st", "y": 2, "cluster": None})
        self.assertEqual((pcbnb.solve(problem).cost, problem.start), (1200, 0))
        Path("b.csv").write_text("0,-1,5\n2,0,4\n3,6,0\n")
        self.assertEqual(pcbnb.read("b.csv", missing=-1).cost(0, 1), math.inf)
        sheet = pcbnb.read(INSTANCES / "parts.dxf", home=(5, 5), pierce_points=1)
        self.assertEqual((sheet.points[0], sheet.drawing["units"]), ((5, 5), "mm"))
        self.assertLess(sheet.vertices, 100)


class Copies(Scratch):
    def test_a_copy_is_the_same_problem_and_writes_the_same_files(self):
        for path in INSTANCES.iterdir():
            if path.suffix in (".clusters", ".md"):
                continue
            result = pcbnb.solve(pcbnb.read(path), 5, 1, algorithm="heuristic", gap=1000)
            twin = pickle.loads(pickle.dumps(result))
            self.assertEqual(twin, result)
            for name in FACTS:
                self.assertEqual(getattr(twin.problem, name), getattr(result.problem, name))
            for kind in ["tour", "csv", "plot"] + ["dxf"] * (path.suffix == ".dxf"):
                getattr(result, "write_" + kind)("a", force=True)
                getattr(twin, "write_" + kind)("b", force=True)
                self.assertEqual(Path("a").read_bytes(), Path("b").read_bytes())

    def test_a_stored_pickle_opens(self):
        for name, cost in [("table", 1200), ("drawing", 24)]:
            result = pickle.loads((ROOT / "tests/release-1.3" / f"{name}.pickle").read_bytes())
            self.assertEqual((result.cost, pcbnb.solve(result.problem).cost), (cost, cost))
            result.write_csv(name + ".csv")

    def test_a_pool_of_processes(self):
        problems = [copy.deepcopy(pcbnb.Problem(COSTS, fixed=[(0, 1)])),
                    copy.copy(pcbnb.Problem(COSTS))]
        with ProcessPoolExecutor(2) as pool:
            self.assertEqual([result.cost for result in pool.map(pcbnb.solve, problems)], [24, 6.5])

    def test_other_handles_refuse(self):
        bound = pcbnb.Bound(pcbnb.Problem(COSTS))
        for handle, call in itertools.product([bound, bound.prefix()], [pickle.dumps, copy.copy]):
            self.assertRaises(TypeError, call, handle)


class Solves(Scratch):
    def test_a_callback_stops_it(self):
        seen = []
        result = pcbnb.solve(hard_problem(), 60, algorithm="bnb", bound="none",
                             progress=lambda state: seen.append(state) or state.route)
        self.assertEqual(result.status, "interrupted")
        self.assertLessEqual(result.cost, result.problem.check(seen[-1].route))
        with self.assertRaises(ZeroDivisionError):
            pcbnb.solve(hard_problem(), 60, algorithm="bnb", bound="none", progress=lambda _: 1 / 0)

    def test_statistics_have_the_keys_of_the_json(self):
        printed = subprocess.check_output(
            [ROOT / "build/pcbnb", INSTANCES / "st70.tsp", "-q", "--json", "--statistics"])
        result = pcbnb.solve(pcbnb.read(INSTANCES / "st70.tsp"))
        self.assertEqual(list(result.statistics), list(json.loads(printed)["statistics"]))
        self.assertIn(result.statistics["proved_by"], result.statistics["methods"])
        self.assertIn("<svg", result._repr_svg_())

    def test_proofs_of_problems_in_memory_are_verified(self):
        generator = random.Random(4)
        for ends, rules in itertools.product(
                [{}, dict(start=0), dict(closed=False), dict(start=0, end=6), dict(end=2)],
                [{}, dict(visits=3, require=[4]), dict(order=[(3, 1)]), dict(fixed=[(1, 3)]),
                 dict(clusters=[[0, 1], [2, 3], [4, 5, 6]], order=[(0, 1)]),
                 dict(clusters=[[1, 3, 4], [2, 5]], visits=[2, 1], order=[(0, 1)])]):
            costs = [[generator.randrange(400) / 4 for _ in range(7)] for _ in range(7)]
            problem = pcbnb.Problem(costs, **ends, **rules)
            result = pcbnb.solve(problem, proof="proof")
            with self.subTest(str((ends, rules))):
                self.assertEqual(pcbnb.verify(problem, "proof"),
                                 pcbnb.Verdict(result.status, result.cost, result.bound))
        self.assertRaises(pcbnb.Error, pcbnb.verify, pcbnb.Problem(COSTS), "proof")

    def test_the_checker_gets_the_very_problem_or_none(self):
        for problem in [pcbnb.Problem([[0, -1, 2], [1, 0, 3], [2, 3, 0]], order=[(1, 2)], start=0),
                        pcbnb.Problem([[0, 9000000000.000007, 1e10]] * 3, start=0, visits=1)]:
            pcbnb.solve(problem, proof="proof")
            self.assertEqual(pcbnb.verify(problem, "proof").status, "optimal")
        Path("a.tsp").write_text("DIMENSION: 3\nEDGE_WEIGHT_TYPE: MAN_2D\nNODE_COORD_SECTION\n"
                                 "1 0 0\n2 100 0\n3 500 0\nNODE_WEIGHT_SECTION\n0 900 0\n")
        Path("b.csv").write_text("id,x,y,cluster\n1,0,0,1\n2,100,0,2\n3,200,500,3\n")
        self.assert_refused([
            (lambda: pcbnb.verify(pcbnb.read("a.tsp", start=0, visits=2), "proof"), "its file"),
            (lambda: pcbnb.read("b.csv", start=1), "position or a name"),
            (lambda: pcbnb.read("b.csv", order=[(2, 1)]), "position or a name")])

    def test_a_split_and_its_merge(self):
        problem = pcbnb.read(INSTANCES / "matrix24.pcglns")
        pcbnb.split(problem, 2, "parts", algorithm="bnb", bound="ap-h1", time_limit=0.2)
        for part in pcbnb.merge(problem, "parts").open_parts:
            pcbnb.solve(problem, checkpoint=f"parts/{part}.part", checkpoint_every=5)
        merged = pcbnb.merge(problem, "parts")
        self.assertEqual((merged.status, merged.cost, merged.open_parts), ("optimal", 5040, []))

    def test_exports_come_back(self):
        problem = pcbnb.Problem(COSTS, [[0], [1, 2]])
        result = pcbnb.solve(problem)
        problem.write("a.gtsp")
        self.assertEqual(pcbnb.read("a.gtsp").costs, COSTS)
        problem.write_milp("a.lp", "mtz", ["pairs"])
        self.assertIn("x_1_2", Path("a.lp").read_text())
        problem.write_milp_start("a.mst", result.route, "mtz")
        self.assertEqual(problem.check(problem.read_route("a.mst")), 8)
        problem.write_atsp("a.atsp")
        pcbnb.solve(pcbnb.read("a.atsp")).write_tour("a.tour")
        self.assertEqual(pcbnb.read_atsp_tour(problem, "a.tour").cost, 8)
        Path("notes").write_text("mine")
        self.assertRaisesRegex(pcbnb.Error, "force", result.write_tour, "notes")

    def test_the_manual_runs(self):
        page = (ROOT / "docs/python.md").read_text()
        first, robot = re.findall("```python\n(.*?)```", page, re.DOTALL)
        self.assertEqual(robot, (ROOT / "docs/examples/robot.py").read_text())
        environment = {**os.environ, "PYTHONPATH": str(Path(pcbnb.__file__).parents[1])}
        printed = [subprocess.check_output([sys.executable, "-Bc", program], env=environment,
                                           text=True) for program in (first, robot)]
        self.assertIn("# " + printed[0], first)
        status, cost, _, *tasks = printed[1].splitlines()
        self.assertIn(f"`{status}`, the {cost} seconds", page)
        self.assertEqual([task[:6] for task in tasks[:4]], ["pick B", "place ", "pick A", "place "])
