"""Solves a file through the shared library: python3 solve.py FILE"""
import sys
from ctypes import CDLL, POINTER, byref, c_char_p, c_int, c_int64, c_void_p

lib: CDLL = CDLL("libpcbnb.so.1")
lib.pcbnb_context_new.restype = c_void_p
lib.pcbnb_message.restype = lib.pcbnb_status_name.restype = c_char_p
lib.pcbnb_result_cost.restype = c_int64
lib.pcbnb_result_route.restype = POINTER(c_int)

context, problem, result = c_void_p(lib.pcbnb_context_new()), c_void_p(), c_void_p()
if (lib.pcbnb_problem_read(context, sys.argv[1].encode(), byref(problem))
        or lib.pcbnb_solve(context, problem, byref(result))):
    sys.exit(lib.pcbnb_message(context).decode())
cost: float = lib.pcbnb_result_cost(result) / 10 ** lib.pcbnb_problem_decimals(problem)
route: list[int] = lib.pcbnb_result_route(result)[:lib.pcbnb_result_length(result)]
print(lib.pcbnb_status_name(lib.pcbnb_result_status(result)).decode(), cost, route)
lib.pcbnb_result_free(result)
lib.pcbnb_problem_free(problem)
lib.pcbnb_context_free(context)
