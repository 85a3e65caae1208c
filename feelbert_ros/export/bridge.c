// Lets Python call the public functions on the tick's own records, whose reals are doubles.

#include "feelbert.h"

typedef struct {
    double speeds[3], roll, pitch, height, elapsed;
    bool has_contacts, has_rates, has_imu;
    double angles[12], rates[12], contacts[4], imu[10];
} Inputs;

typedef struct {
    double velocity[12], position[12], effort[12], stiffness[12], damping[12];
    double pose[6], twist[6], variances[12], ground_height;
    int mode, cause, bad_joint, warnings, failed_joint, imu_mistake;
    double reading_rate;
} Outputs;

typedef struct {
    feelbert_controller controller;
    feelbert_result result;
} Bridge;

#define COPY(to, from) \
    for (size_t i = 0; i < sizeof to / sizeof *to; i++) to[i] = from[i]

size_t bridge_size(void) { return sizeof(Bridge); }
const feelbert_result *bridge_result(const Bridge *bridge) { return &bridge->result; }

void bridge_step(Bridge *bridge, const Inputs *in, Outputs *out, double stand_height) {
    feelbert_real angles[12], rates[12], imu[10];
    bool contacts[4];
    COPY(angles, in->angles);
    COPY(rates, in->rates);
    COPY(imu, in->imu);
    COPY(contacts, 0.0 < in->contacts);
    const feelbert_command command = {
        in->speeds[0], in->speeds[1], in->speeds[2], in->height - stand_height, in->roll, in->pitch};
    feelbert_sensors sensors = {angles, NULL, NULL, NULL, NULL, NULL};
    if (in->has_rates) sensors.joint_velocities = rates;
    if (in->has_contacts) sensors.contacts = contacts;
    if (in->has_imu) {
        sensors.orientation = imu;
        sensors.angular_velocity = imu + 4;
        sensors.linear_acceleration = imu + 7;
    }
    feelbert_result *result = &bridge->result;
    feelbert_step(&bridge->controller, &command, &sensors, in->elapsed, result);
    COPY(out->velocity, result->velocity);
    COPY(out->position, result->position);
    COPY(out->effort, result->effort);
    COPY(out->stiffness, result->stiffness);
    COPY(out->damping, result->damping);
    COPY(out->pose, result->pose);
    COPY(out->twist, result->twist);
    out->ground_height = result->ground_height;
    out->warnings = (int)result->warnings;
    out->mode = result->details.mode;
    out->cause = result->details.cause;
    out->bad_joint = result->details.bad_joint;
    out->failed_joint = result->details.failed_joint;
    out->imu_mistake = result->details.imu_mistake;
    out->reading_rate = result->details.reading_rate;
}
