// The quick way through `Controller.step`: its arguments go in, and a `Result` comes out.
//
// It takes only what is plainly right: floats and ints in lists and tuples, and flat arrays of
// doubles or bools. On anything else it returns None, and `packing.py` converts or refuses that.

static bool pack_number(PyObject *object, real *place) {
    if (PyFloat_Check(object)) {
        *place = PyFloat_AS_DOUBLE(object);
        return true;
    }
    return PyLong_Check(object) && take_real(object, place);
}

// The first fields of numpy's array and of its dtype, which are the same in its ABIs 1 and 2.
// The buffer protocol would take longer than half of a tick, as numpy allocates for each array.
typedef struct {
    PyObject_HEAD
    PyTypeObject *scalar;
    char kind, type, byte_order;
} Dtype;

typedef struct {
    PyObject_HEAD
    char *data;
    int dimensions;
    Py_ssize_t *shape, *strides;
    PyObject *base;
    Dtype *dtype;
} Array;

static bool pack_array(const Array *array, char *place, Py_ssize_t length) {
    bool doubles = array->dtype->type == 'd' && array->dtype->byte_order == '=';
    if (!(doubles || array->dtype->type == '?')) return false;
    if (array->dimensions != 1 || array->shape[0] != length) return false;
    for (Py_ssize_t i = 0; i < length; i++) {
        const char *item = array->data + i * array->strides[0];
        double number = *item != 0;
        if (doubles) memcpy(&number, item, sizeof number);
        memcpy(place + i * sizeof number, &number, sizeof number);
    }
    return true;
}

static bool pack_numbers(PyObject *object, PyObject *ndarray, void *place, Py_ssize_t length) {
    if ((PyObject *)Py_TYPE(object) == ndarray) return pack_array((Array *)object, place, length);
    if (!PyList_CheckExact(object) && !PyTuple_CheckExact(object)) return false;
    if (PySequence_Fast_GET_SIZE(object) != length) return false;
    for (Py_ssize_t i = 0; i < length; i++) {
        double number;
        if (!pack_number(PySequence_Fast_GET_ITEM(object, i), &number)) return false;
        memcpy((char *)place + i * sizeof number, &number, sizeof number);
    }
    return true;
}

// `unset`, if there is one, stands for None.
static bool pack_order(PyObject *command, PyObject *name, real *place, PyObject *unset) {
    PyObject *field = PyObject_GetAttr(command, name);
    bool fits = field && pack_number(field == Py_None && unset ? unset : field, place);
    Py_XDECREF(field);
    return fits;
}

static bool pack_reading(PyObject *imu, PyObject *name, PyObject *ndarray, void *place, int length) {
    PyObject *field = PyObject_GetAttr(imu, name);
    bool fits = field && pack_numbers(field, ndarray, place, length);
    Py_XDECREF(field);
    return fits;
}

// What stays the same for one controller. `quick_step` in packing.py has the same order.
enum { TUNING, STATE, NDARRAY, STAND_HEIGHT, RESULT, JOINT_NAMES, RESULT_FIELDS };
enum { COMMAND_FIELDS = RESULT_FIELDS + 2, IMU_FIELDS = COMMAND_FIELDS + 6, FIXED = IMU_FIELDS + 3 };

static bool pack(Inputs *inputs, PyObject *const *fixed, PyObject *const *given) {
    PyObject *command = given[0], *contacts = given[2], *rates = given[3], *imu = given[4];
    PyObject *const *orders = fixed + COMMAND_FIELDS, *const *readings = fixed + IMU_FIELDS;
    PyObject *ndarray = fixed[NDARRAY];
    inputs->has_contacts = contacts != Py_None;
    inputs->has_rates = rates != Py_None;
    inputs->has_imu = imu != Py_None;
    return pack_order(command, orders[0], &inputs->speeds.x, NULL)
        && pack_order(command, orders[1], &inputs->speeds.y, NULL)
        && pack_order(command, orders[2], &inputs->speeds.z, NULL)
        && pack_order(command, orders[3], &inputs->posture.z, fixed[STAND_HEIGHT])
        && pack_order(command, orders[4], &inputs->posture.x, NULL)
        && pack_order(command, orders[5], &inputs->posture.y, NULL)
        && pack_number(given[5], &inputs->elapsed) && feelbert_is_interval(inputs->elapsed)
        && pack_numbers(given[1], ndarray, inputs->angles, 12)
        && (!inputs->has_contacts || pack_numbers(contacts, ndarray, inputs->contacts, 4))
        && (!inputs->has_rates || pack_numbers(rates, ndarray, inputs->rates, 12))
        && (!inputs->has_imu
            || (pack_reading(imu, readings[0], ndarray, &inputs->orientation, 4)
                && pack_reading(imu, readings[1], ndarray, &inputs->angular_velocity, 3)
                && pack_reading(imu, readings[2], ndarray, &inputs->linear_acceleration, 3)));
}

static PyObject *result_of(const Outputs *outputs, PyObject *const *fixed) {
    PyObject *result = PyType_GenericAlloc((PyTypeObject *)fixed[RESULT], 0);
    PyObject *bytes = result ? PyBytes_FromStringAndSize((char *)outputs, sizeof *outputs) : NULL;
    if (!bytes || PyObject_SetAttr(result, fixed[RESULT_FIELDS], bytes) < 0
            || PyObject_SetAttr(result, fixed[RESULT_FIELDS + 1], fixed[JOINT_NAMES]) < 0) {
        Py_CLEAR(result);
    }
    Py_XDECREF(bytes);
    return result;
}

// step(fixed, command, joint_positions, contacts, joint_velocities, imu, elapsed)
PYTHON_FUNCTION(py_step) {
    if (!has_arguments(count, 7)) return NULL;
    if (!PyTuple_CheckExact(given[0]) || PyTuple_GET_SIZE(given[0]) != FIXED) {
        return PyErr_Format(PyExc_TypeError, "needs a tuple of %d first", FIXED);
    }
    PyObject *const *fixed = &PyTuple_GET_ITEM(given[0], 0);
    State *state = memory_of(fixed[STATE], sizeof *state);
    const Tuning *tuning = state ? memory_of(fixed[TUNING], sizeof *tuning) : NULL;
    if (!tuning) return NULL;
    if (pack(&state->inputs, fixed, given + 1)) {
        feelbert_tick(tuning, state);
        return result_of(&state->outputs, fixed);
    }
    if (PyErr_Occurred() && !PyErr_ExceptionMatches(PyExc_Exception)) return NULL;  // Ctrl-C
    PyErr_Clear();
    Py_RETURN_NONE;
}
