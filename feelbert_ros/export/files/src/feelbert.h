// Feelbert's controller for one robot. It needs a C99 compiler and libm, and works from C++ too.
//
//     static feelbert_controller controller;
//     feelbert_init(&controller);
//     // FEELBERT_RATE times a second:
//     feelbert_step(&controller, &command, &sensors, elapsed, &result);
//
// Units are metres, seconds, radians and newtons, with x forward, y left and z up. Legs are in the
// order FL, FR, RL, RR, and each has three joints from the trunk outwards. Calls on one controller
// must not overlap, so make requests from the loop that steps it, and not from an interrupt.
#ifndef FEELBERT_H
#define FEELBERT_H

#include <stdbool.h>
#include <stddef.h>

#define FEELBERT_ROBOT @ROBOT@
#define FEELBERT_ID @ID@  // differs with the robot, its settings and the source
#define FEELBERT_RATE @RATE@  // ticks a second
#define FEELBERT_@ACTUATION@_ACTUATION 1
#define FEELBERT_JOINT_FEEDBACK @FEEDBACK@  // 0 for servos that report nothing
#define FEELBERT_CALIBRATED @CALIBRATED@  // 1 if the settings have `motor_offsets`
#define FEELBERT_STANDING_ANGLES \
    @STANDING@

// To link two robots into one program, compile each library and its callers with a name of its
// own, such as -DFEELBERT_NAME=dog. That goes before each function's name, for the linker alone.
#ifdef FEELBERT_NAME
#include "feelbert_names.h"
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef @REAL@ feelbert_real;

// All that a controller remembers. Give it static memory, and leave its fields alone.
typedef union {
    unsigned char bytes[@SIZE@];
    feelbert_real alignment;
} feelbert_controller;

// All zeros is "stand". It is limited to what the robot can do, with a warning.
typedef struct {
    feelbert_real vx, vy, yaw_rate;
    feelbert_real height_offset;  // from the standing height
    feelbert_real roll, pitch;
} feelbert_command;

// Each is NULL where it is absent. An IMU needs all of the last three, in its own link's frame.
typedef struct {
    const feelbert_real *joint_positions;      // 12
    const feelbert_real *joint_velocities;     // 12
    const bool *contacts;                      // 4
    const feelbert_real *orientation;          // a quaternion: x, y, z, w
    const feelbert_real *angular_velocity;     // 3
    const feelbert_real *linear_acceleration;  // 3, with gravity
} feelbert_sensors;

typedef enum {
@STATES@
} feelbert_state;

// The bits of `warnings`.
@WARNINGS@

// Every number is finite, and within the joints' limits. With impedance actuation a motor is to
// apply effort + stiffness * (position - angle) + damping * (velocity - speed). The other kinds of
// motor take the one array of their name. Send a servo nothing until `started`.
typedef struct {
    feelbert_real position[12], velocity[12], effort[12], stiffness[12], damping[12];
    feelbert_real pose[6];   // x, y, z, roll, pitch and yaw of the root link; the yaw is not wrapped
    feelbert_real twist[6];  // its linear and angular velocity, in its own frame
    feelbert_real ground_height;
    feelbert_state state;
    unsigned long warnings;
    bool started;
    struct {  // for `feelbert_reason` and `feelbert_warning`
        int mode, cause, bad_joint, failed_joint, imu_mistake, reading_rate;
    } details;
} feelbert_result;

// A controller that has seen nothing yet. It stands up at its first steps, unless the settings
// have `wait_for_stand`.
void feelbert_init(feelbert_controller *controller);

// One tick. `elapsed` is the time since the last one, in seconds. A wrong value anywhere, such as
// NaN, is handled, and shows in the result.
void feelbert_step(feelbert_controller *controller, const feelbert_command *command,
                   const feelbert_sensors *sensors, feelbert_real elapsed, feelbert_result *result);

// Requests take effect in the next tick. Each returns NULL, or else why it is refused.
const char *feelbert_stop(feelbert_controller *controller);      // hold the legs, until `stand`
const char *feelbert_damp(feelbert_controller *controller);      // go limp, until `stand`
const char *feelbert_stand(feelbert_controller *controller);     // get up, or start again
const char *feelbert_lie_down(feelbert_controller *controller);  // and stay down, until `stand`
const char *feelbert_recover(feelbert_controller *controller);   // roll over and stand; needs an IMU

// Sentences for people. They are cut short to fit `size` bytes, and `text` is returned.
#define FEELBERT_TEXT_SIZE @TEXT_SIZE@  // which none of them fills
char *feelbert_reason(const feelbert_result *result, char *text, size_t size);
// Of one bit. It is empty if `warnings` lacks that bit.
char *feelbert_warning(const feelbert_result *result, unsigned long bit, char *text, size_t size);

const char *feelbert_state_name(feelbert_state state);
const char *feelbert_joint_name(int joint);  // as in the URDF, from 0 to 11
const char *feelbert_id(void);  // FEELBERT_ID, unless this header is another library's

#ifdef __cplusplus
}
#endif

#endif
