#include "replay.h"

#include <feelbert.h>
#include <string.h>

#include "walk.h"

enum { TICKS = sizeof READINGS / sizeof *READINGS };

static feelbert_sensors sensors_in(const feelbert_real *row, bool *contacts) {
    feelbert_sensors sensors = {NULL, NULL, NULL, NULL, NULL, NULL};
    if (HAS_ANGLES) sensors.joint_positions = row, row += 12;
    if (HAS_RATES) sensors.joint_velocities = row, row += 12;
    if (HAS_CONTACTS) sensors.contacts = contacts;
    for (int leg = 0; leg < 4 * HAS_CONTACTS; leg++) contacts[leg] = *row++ > 0;
    if (HAS_IMU) {
        sensors.orientation = row;
        sensors.angular_velocity = row + 4;
        sensors.linear_acceleration = row + 7;
    }
    return sensors;
}

// In percent of the tolerance.
static int miss_of(const feelbert_result *result, int check) {
    const feelbert_real *arrays[] = {result->position,  result->velocity, result->effort,
                                     result->stiffness, result->damping,  result->pose};
    const int hopeless = 1000000;
    int worst = 0;
    if (result->details.mode != EXPECTED[check].mode) return hopeless;
    if (result->warnings != EXPECTED[check].warnings) return hopeless;
    for (int i = 0; i < 66; i++) {
        float miss = (float)arrays[i / 12][i % 12] - EXPECTED[check].numbers[i];
        miss = 100 * (miss < 0 ? -miss : miss) / TOLERANCES[i / 12];
        if (!(miss < hopeless)) return hopeless;
        if (miss > worst) worst = (int)miss;
    }
    return worst;
}

replay_report replay(unsigned long (*now)(void)) {
    static feelbert_controller controller;
    replay_report report = {NULL, 0, -1, 0, 0, 0};
    unsigned long long total = 0;
    if (strcmp(feelbert_id(), WALK_ID) != 0 || strcmp(FEELBERT_ID, WALK_ID) != 0) {
        report.failure = "the library, its header and the walk are not of one export";
        return report;
    }
    feelbert_init(&controller);
    feelbert_stand(&controller);
    for (int tick = 0; tick < TICKS; tick++) {
        feelbert_real row[COLUMNS];
        bool contacts[4];
        feelbert_result result;
        for (int i = 0; i < COLUMNS; i++) row[i] = (feelbert_real)READINGS[tick][i];
        const feelbert_command command = {row[1], row[2], row[3], 0, 0, 0};
        const feelbert_sensors sensors = sensors_in(row + 4, contacts);

        unsigned long time = now();
        feelbert_step(&controller, &command, &sensors, row[0], &result);
        time = now() - time;

        total += time;
        if (time > report.worst_time) report.worst_time = time;
        int miss = tick % CHECKED_EVERY == 0 ? miss_of(&result, tick / CHECKED_EVERY) : 0;
        if (miss > report.worst_miss) report.worst_miss = miss;
        if (miss >= 100 && report.first_wrong < 0) report.first_wrong = tick;
    }
    report.ticks = TICKS;
    report.mean_time = (unsigned long)(total / TICKS);
    if (report.first_wrong >= 0) report.failure = "its outputs differ from those of the recording";
    return report;
}
