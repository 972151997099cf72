/* The module lzspec.fast._binding, on the stable ABI. reference/lzspec/fast/engine.py is its only caller. */
#define Py_LIMITED_API 0x030b0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <time.h>

#include "../src/job.h"

/* Taking the GIL can mean a wait of several milliseconds, so it is done only this often. */
#define PAUSE_INTERVAL (CLOCKS_PER_SEC / 10)

typedef struct {
    PyThreadState *thread;
    PyObject *tell;
    unsigned long calls;
    clock_t paused;
} Call;

/* Lets Python run its signal handlers, and tells it the progress. An exception cancels the call. */
static bool pause_for_python(void *context, size_t done) {
    Call *call = context;
    if (++call->calls < 4) return true; /* A short call is spared the clock. */
    clock_t now = clock();
    if (call->calls == 4) call->paused = now;
    if (now >= call->paused && now - call->paused < PAUSE_INTERVAL) return true;
    call->paused = now;
    PyEval_RestoreThread(call->thread);
    PyObject *answer = PyErr_CheckSignals() < 0 ? NULL : PyObject_CallFunction(call->tell, "n", (Py_ssize_t)done);
    Py_XDECREF(answer);
    call->thread = PyEval_SaveThread();
    return answer != NULL;
}

/* Only `bytes` will do, since no other thread can change it. */
static int to_bytes(PyObject *object, void *address) {
    char *data = NULL;
    Py_ssize_t size = 0;
    if (object != Py_None && PyBytes_AsStringAndSize(object, &data, &size) < 0) return 0;
    *(lzspec_bytes *)address = (lzspec_bytes){(const uint8_t *)data, (size_t)size};
    return 1;
}

/* Takes None, or the name, the bounds as 32-bit numbers, and the entries end to end. */
static int to_dictionary(PyObject *object, void *address) {
    lzspec_dictionary *dictionary = address;
    lzspec_bytes bounds, bytes;
    if (object == Py_None) return 1;
    if (!PyArg_ParseTuple(object, "O&O&O&", to_bytes, &dictionary->name, to_bytes, &bounds, to_bytes, &bytes)) return 0;
    dictionary->bounds = (const void *)bounds.data;
    dictionary->count = bounds.size / sizeof(uint32_t) - 1;
    dictionary->bytes = bytes.data;
    if (bounds.size >= sizeof(uint32_t) && dictionary->bounds[dictionary->count] == bytes.size) return 1;
    PyErr_SetString(PyExc_ValueError, "the bounds do not end where the entries do");
    return 0;
}

/* The stable ABI cannot resize a `bytes`, so the library cannot write straight into one. */
static PyObject *copy_to_bytes(const uint8_t *data, size_t size) {
    bool is_short = size < BLOCK_SIZE;
    PyObject *bytes = PyBytes_FromStringAndSize(is_short ? (const char *)data : NULL, (Py_ssize_t)size);
    if (is_short || !bytes) return bytes;
    char *target = PyBytes_AsString(bytes);
    PyThreadState *thread = PyEval_SaveThread();
    prefer_large_pages(target, size);
    memcpy(target, data, size);
    PyEval_RestoreThread(thread);
    return bytes;
}

static PyObject *run(PyObject *module, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"",        "",         "",        "",        "",           "strict",  "portable",
                            "shift",   "bits",     "model",   "diction", "offset",     "length",  "history",
                            "header",  "dictionary", "entries", "promote", "max_symbols", "unit", "alphabet",
                            "layout",  NULL};
    lzspec_options options = lzspec_defaults();
    lzspec_dictionary entries = {0};
    lzspec_bytes input;
    Call call = {0};
    Py_ssize_t max_size;
    int format, encode, strict = 0, portable = 0, header = 0, promote = 0, unit = 0, layout = 0;
    (void)module;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "ipO&nO|$ppIIO&IIIIpO&O&iIiO&i", names, &format, &encode,
                                     to_bytes, &input, &max_size, &call.tell, &strict, &portable, &options.shift,
                                     &options.bits, to_bytes, &options.model, &options.diction, &options.offset,
                                     &options.length, &options.history, &header, to_bytes, &options.dictionary,
                                     to_dictionary, &entries, &promote, &options.max_symbols, &unit, to_bytes,
                                     &options.alphabet, &layout)) {
        return NULL;
    }
    options.max_size = (size_t)max_size;
    options.strict = strict;
    options.portable = portable;
    options.header = header;
    options.entries = entries.bounds ? &entries : NULL;
    options.promote = (lzspec_promote)promote;
    options.unit = (lzspec_unit)unit;
    options.layout = (lzspec_layout)layout;
    options.progress = pause_for_python;
    options.context = &call;

    lzspec_result result;
    call.thread = PyEval_SaveThread();
    lzspec_status status =
        (encode ? lzspec_encode : lzspec_decode)((lzspec_format)format, &options, input.data, input.size, &result);
    PyEval_RestoreThread(call.thread);

    if (status == LZSPEC_CANCELLED) return NULL;
    if (status == LZSPEC_NO_MEMORY) return PyErr_NoMemory();
    if (status != LZSPEC_OK) {
        return Py_BuildValue("isKs", (int)status, result.requirement, (unsigned long long)result.bit, result.reason);
    }
    PyObject *output = copy_to_bytes(result.data, result.size);
    lzspec_free(&result);
    return output;
}

static PyMethodDef METHODS[] = {
    {"run", (PyCFunction)(void (*)(void))run, METH_VARARGS | METH_KEYWORDS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef MODULE = {PyModuleDef_HEAD_INIT, .m_name = "lzspec.fast._binding", .m_methods = METHODS};

PyMODINIT_FUNC PyInit__binding(void) { return PyModuleDef_Init(&MODULE); }
