// The public functions, around the tick. All else in this file's headers is private to it.

// On a microcontroller, fused multiplications save a tenth of the time. Arduino builds for size,
// which would cost a third more: -DFEELBERT_SMALL accepts that, for 25 KB less flash.
#if defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__) && !defined(__linux__)
#pragma GCC optimize("fp-contract=fast", "no-math-errno")
#if defined(__OPTIMIZE_SIZE__) && !defined(FEELBERT_SMALL)
#pragma GCC optimize("O2")
#define FORMULA static inline __attribute__((always_inline))
#endif
#endif

#include "feelbert.h"

#include "feelbert_tick.h"
#include "feelbert_robot.h"

typedef struct {
    State state;
    Origin origin;
} Memory;

typedef char the_controller_holds_it[sizeof(Memory) <= sizeof(feelbert_controller) ? 1 : -1];

static Memory *memory_of(feelbert_controller *controller) { return (Memory *)(void *)controller; }

static Vec3 vector_at(const real *numbers) {
    return numbers ? (Vec3){numbers[0], numbers[1], numbers[2]} : (Vec3){NAN, NAN, NAN};
}

static void put_vector(real *numbers, Vec3 vector) {
    numbers[0] = vector.x;
    numbers[1] = vector.y;
    numbers[2] = vector.z;
}

// A motor's angle is scale * (joint + coupling * thigh, for a knee) + offset.
static Vec3 to_joints(Vec3 motors, int leg, Vec3 offset) {
    Vec3 scale = MOTOR_SCALES[leg];
    real thigh = (motors.y - offset.y) / scale.y, knee = (motors.z - offset.z) / scale.z;
    return (Vec3){(motors.x - offset.x) / scale.x, thigh, knee - KNEE_COUPLING[leg] * thigh};
}

static Vec3 to_motors(Vec3 joints, int leg, Vec3 offset) {
    joints.z += KNEE_COUPLING[leg] * joints.y;
    return Vec3_add(times_each(MOTOR_SCALES[leg], joints), offset);
}

static void take_sensors(Inputs *inputs, const feelbert_sensors *sensors) {
    const real *angles = sensors->joint_positions, *rates = sensors->joint_velocities;
    const real *turn = sensors->orientation;
    inputs->has_rates = rates != NULL;
    inputs->has_contacts = sensors->contacts != NULL;
    inputs->has_imu = turn || sensors->angular_velocity || sensors->linear_acceleration;
    for (int leg = 0; leg < 4; leg++) {
        Vec3 given = vector_at(angles ? angles + 3 * leg : NULL);
        inputs->angles[leg] = TRANSMITS ? to_joints(given, leg, MOTOR_OFFSETS[leg]) : given;
        given = rates ? vector_at(rates + 3 * leg) : ZERO;
        inputs->rates[leg] = TRANSMITS ? to_joints(given, leg, ZERO) : given;
        inputs->contacts[leg] = sensors->contacts && sensors->contacts[leg];
    }
    Vec3 axis = vector_at(turn);
    inputs->orientation = (Quaternion){axis.x, axis.y, axis.z, turn ? turn[3] : R(NAN)};
    inputs->angular_velocity = vector_at(sensors->angular_velocity);
    inputs->linear_acceleration = vector_at(sensors->linear_acceleration);
}

static void give_commands(feelbert_result *result, const Outputs *outputs) {
    for (int leg = 0; leg < 4; leg++) {
        Vec3 position = outputs->position[leg], velocity = outputs->velocity[leg];
        Vec3 effort = outputs->effort[leg], stiffness = outputs->stiffness[leg];
        Vec3 damping = outputs->damping[leg];
        if (TRANSMITS) {
            Vec3 scale = MOTOR_SCALES[leg], square = times_each(scale, scale);
            position = to_motors(position, leg, MOTOR_OFFSETS[leg]);
            velocity = to_motors(velocity, leg, ZERO);
            effort = over_each(effort, scale);
            stiffness = over_each(stiffness, square);
            damping = over_each(damping, square);
        }
        put_vector(result->position + 3 * leg, position);
        put_vector(result->velocity + 3 * leg, velocity);
        put_vector(result->effort + 3 * leg, effort);
        put_vector(result->stiffness + 3 * leg, stiffness);
        put_vector(result->damping + 3 * leg, damping);
    }
}

static void give_status(feelbert_result *result, const Memory *memory) {
    const Outputs *outputs = &memory->state.outputs;
    put_vector(result->pose, Vec3_add(memory->origin.place, outputs->pose.linear));
    put_vector(result->pose + 3, outputs->pose.angular);
    result->pose[5] += real_tau * memory->origin.turns;
    put_vector(result->twist, outputs->twist.linear);
    put_vector(result->twist + 3, outputs->twist.angular);
    result->ground_height = memory->origin.place.z + outputs->ground_height;
    result->state = (feelbert_state)(outputs->mode == RIGHTING ? STANDING_UP : outputs->mode);
    result->warnings = (unsigned long)outputs->warnings;
    result->started = memory->state.supervisor.started;
    result->details.mode = outputs->mode;
    result->details.cause = outputs->cause;
    result->details.bad_joint = outputs->bad_joint;
    result->details.failed_joint = outputs->failed_joint;
    result->details.imu_mistake = outputs->imu_mistake;
    result->details.reading_rate = int_of(outputs->reading_rate + R(0.5));
}

void feelbert_init(feelbert_controller *controller) {
    Memory *memory = memory_of(controller);
    memory->state = FIRST_STATE;
    memory->origin = (Origin){ZERO, R(0.0)};
}

void feelbert_step(feelbert_controller *controller, const feelbert_command *command,
                   const feelbert_sensors *sensors, feelbert_real elapsed, feelbert_result *result) {
    const feelbert_command asked = command ? *command : (feelbert_command){0, 0, 0, 0, 0, 0};
    const feelbert_sensors none = {NULL, NULL, NULL, NULL, NULL, NULL};
    Memory *memory = memory_of(controller);
    Inputs *inputs = &memory->state.inputs;
    real height = memory->state.trunk.stand_height + asked.height_offset;
    inputs->speeds = (Vec3){asked.vx, asked.vy, asked.yaw_rate};
    inputs->posture = (Vec3){asked.roll, asked.pitch, height};
    inputs->elapsed = elapsed;
    take_sensors(inputs, sensors ? sensors : &none);
    recentre(&memory->state, &memory->origin);
    tick(&TUNING, &memory->state);
    give_commands(result, &memory->state.outputs);
    give_status(result, memory);
}

@REFUSALS@

static const char *ask(feelbert_controller *controller, int asked) {
    return refusal(request(&memory_of(controller)->state, asked));
}

const char *feelbert_stop(feelbert_controller *controller) { return ask(controller, STOP); }
const char *feelbert_damp(feelbert_controller *controller) { return ask(controller, DAMP); }
const char *feelbert_stand(feelbert_controller *controller) { return ask(controller, STAND); }
const char *feelbert_lie_down(feelbert_controller *controller) { return ask(controller, LIE_DOWN); }
const char *feelbert_recover(feelbert_controller *controller) { return ask(controller, RECOVER); }

const char *feelbert_id(void) { return FEELBERT_ID; }
