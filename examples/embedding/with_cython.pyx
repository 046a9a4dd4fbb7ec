# cython: boundscheck=False
"""Rates an exported design at some flows, without the GIL. setup.py builds it."""

import os

import numpy as np

from hxopt.capi cimport *


def rate(path, const double[::1] flows):
    cdef hxopt_model* model = NULL
    cdef hxopt_evaluator* evaluator = NULL
    cdef hxopt_error error
    cdef double[:, ::1] results = np.empty((len(flows), 2))
    cdef Py_ssize_t i
    try:
        if hxopt_load(os.fsencode(path), &model, &error) or hxopt_prepare(
            model, "hot.mass_flow", "duty, hot_pressure_drop", &evaluator, &error
        ):
            raise ValueError(error.message.decode())
        with nogil:
            for i in range(flows.shape[0]):
                hxopt_evaluate(evaluator, 1, &flows[i], &results[i, 0])
    finally:
        hxopt_free_evaluator(evaluator)
        hxopt_free_model(model)
    return np.asarray(results)
