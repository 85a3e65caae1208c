// far SECONDS VX YAW_RATE: walks on perfect joints, and prints for the first 20 s of its stride
// and for the last: how far it went, how far it turned, and how far its joints did.

#include <feelbert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static feelbert_controller controller;
static feelbert_command command;
static feelbert_result result;
static feelbert_real angles[12] = FEELBERT_STANDING_ANGLES;

static double run(double seconds) {
    const feelbert_sensors sensors = {angles, NULL, NULL, NULL, NULL, NULL};
    double moved = 0;
    for (long tick = 0; tick < seconds * FEELBERT_RATE; tick++) {
        feelbert_step(&controller, &command, &sensors, (feelbert_real)1 / FEELBERT_RATE, &result);
        for (int joint = 0; joint < 12; joint++) moved += fabs(result.position[joint] - angles[joint]);
        memcpy(angles, result.position, sizeof angles);
    }
    return moved;
}

static void measure(void) {
    const feelbert_result before = result;
    const double moved = run(20);
    const double way = hypot(result.pose[0] - before.pose[0], result.pose[1] - before.pose[1]);
    printf("%f %f %f\n", way, result.pose[5] - before.pose[5], moved);
}

int main(int count, char **arguments) {
    if (count != 4) return 2;
    command.vx = atof(arguments[2]);
    command.yaw_rate = atof(arguments[3]);
    feelbert_init(&controller);
    run(10);
    measure();
    run(atof(arguments[1]));
    measure();
    printf("%f %f %lu\n", result.pose[0], result.pose[5], result.warnings);
    return 0;
}
