// What the wrappers of binding.py share. Each helper that fails has set a Python exception.
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>
#include <stdint.h>

#define PYTHON_FUNCTION(name) \
    static PyObject *name(PyObject *module, PyObject *const *given, Py_ssize_t count)
#define METHOD(name) {#name, (PyCFunction)(void (*)(void))py_##name, METH_FASTCALL, NULL}
#define MODULE(name, methods)                                                         \
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, #name, NULL, 0, methods}; \
    PyMODINIT_FUNC PyInit_##name(void) { return PyModuleDef_Init(&definition); }

static inline bool has_arguments(Py_ssize_t count, Py_ssize_t wanted) {
    if (count != wanted) PyErr_Format(PyExc_TypeError, "takes %zd arguments, not %zd", wanted, count);
    return count == wanted;
}

// The caller's reference keeps the memory alive, as no kernel runs Python or lets another thread in.
static inline void *memory_of(PyObject *object, size_t size) {
    Py_buffer view;
    if (PyObject_GetBuffer(object, &view, PyBUF_WRITABLE) < 0) return NULL;
    void *memory = view.buf;
    Py_ssize_t found = view.len;
    PyBuffer_Release(&view);
    if (size == 0) return memory ? memory : object;  // of any length; an empty one is never read
    if ((size_t)found == size && (size % sizeof(double) || (uintptr_t)memory % sizeof(void *) == 0)) {
        return memory;
    }
    PyErr_Format(PyExc_ValueError, "needs an aligned block of %zu bytes, not of %zd", size, found);
    return NULL;
}

static inline bool take_real(PyObject *object, double *taken) {
    *taken = PyFloat_AsDouble(object);
    return *taken != -1.0 || !PyErr_Occurred();
}

static inline bool take_int(PyObject *object, int *taken) { return PyArg_Parse(object, "i", taken); }

static inline bool take_bool(PyObject *object, bool *taken) {
    int truth = PyObject_IsTrue(object);
    *taken = truth > 0;
    return truth >= 0;
}
