// Twelve hobby servos on channels 0 to 11 of a PCA9685, and a BNO055 if there is one on the bus.
// It needs the libraries "Adafruit PWM Servo Driver Library", 3.0 or later, and "Adafruit BNO055".
//
// No servo gets a pulse until it is told to. Send lines at 115200 baud:
//   stand, lie_down, stop, recover    as the requests of feelbert.h
//   walk VX VY YAW_RATE               in m/s and rad/s. It lapses, so repeat it to walk on
//   pose HEIGHT_OFFSET ROLL PITCH     in metres and radians
//   off                               no more pulses: the robot drops
//   angles A0 ... A11                 each servo's own, for `feelbert calibrate`; only after `off`

#include <Adafruit_BNO055.h>
#include <Adafruit_PWMServoDriver.h>
#include <Wire.h>
#include <feelbert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#if !defined(FEELBERT_POSITION_ACTUATION) || FEELBERT_JOINT_FEEDBACK
#error "Export the robot with `actuation: position` and `joint_feedback: false`."
#endif

// For your wiring and servos. The joints are in the order that `feelbert check` prints.
const uint8_t CHANNELS[12] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
const float SHORTEST = 500, CENTRE = 1500, LONGEST = 2500;  // microseconds of a pulse
const float PER_RADIAN = 2000 / 3.14159f;  // roughly: `feelbert calibrate` finds the rest
const float PULSES = 50;                   // a second
const uint32_t LAPSE = 1500000;       // microseconds for which `walk` holds

const uint32_t PERIOD = 1000000ul / FEELBERT_RATE;

Adafruit_PWMServoDriver servos;
Adafruit_BNO055 bno;
feelbert_controller controller;
feelbert_command command;
bool has_servos, has_imu, running;
uint32_t last_tick, last_walk;

// What is to be said waits here, as a full serial port would hold up a tick.
char outbox[1024];
size_t outbox_length;

void say(const char *first, const char *second) {
    if (outbox_length + strlen(first) + strlen(second) + 2 > sizeof outbox) return;
    strcat(strcat(strcpy(outbox + outbox_length, first), second), "\n");
    outbox_length = strlen(outbox);
}

void speak() {
    const int room = Serial.availableForWrite();
    if (room <= 0 || outbox_length == 0) return;
    const size_t most = (size_t)room < outbox_length ? (size_t)room : outbox_length;
    const size_t sent = Serial.write((const uint8_t *)outbox, most);
    memmove(outbox, outbox + sent, outbox_length -= sent);
}

// Whether a trouble may be told: at once, and then every two seconds.
bool is_due(uint32_t *told) {
    if (*told != 0 && millis() - *told < 2000) return false;
    *told = millis() | 1;
    return true;
}

void release() {
    for (int joint = 0; joint < 12; joint++) servos.setPWM(CHANNELS[joint], 0, 4096);
    running = false;
}

// False if the PCA9685 does not answer.
bool drive(const feelbert_real *angles) {
    static uint32_t told;
    bool heard = true;
    for (int joint = 0; joint < 12; joint++) {
        float pulse = CENTRE + PER_RADIAN * (float)angles[joint];
        if (pulse < SHORTEST || pulse > LONGEST) {
            pulse = pulse < SHORTEST ? SHORTEST : LONGEST;
            if (is_due(&told)) say("a servo is at the end of its travel: ", feelbert_joint_name(joint));
        }
        const uint16_t count = (uint16_t)(pulse * PULSES * 4096 / 1000000 + 0.5f);
        heard = servos.setPWM(CHANNELS[joint], 0, count) == 0 && heard;
    }
    return heard;
}

// Exactly `count` finite numbers.
bool read_numbers(const char *text, feelbert_real *numbers, int count) {
    for (int i = 0; i < count; i++) {
        char *end;
        numbers[i] = (feelbert_real)strtod(text, &end);
        if (end == text || !isfinite(numbers[i]) || (*end != ' ' && *end != '\0')) return false;
        text = end;
    }
    return text[strspn(text, " ")] == '\0';
}

// Returns why not, or NULL.
const char *make_request(const char *word) {
    const bool stands = strcmp(word, "stand") == 0;
    const char *(*request)(feelbert_controller *) = stands ? feelbert_stand : NULL;
    if (strcmp(word, "lie_down") == 0) request = feelbert_lie_down;
    if (strcmp(word, "stop") == 0) request = feelbert_stop;
    if (strcmp(word, "recover") == 0) request = feelbert_recover;
    if (!request) return "say stand, lie_down, stop, recover, off, walk VX VY YAW or pose Z ROLL PITCH";
    command = feelbert_command();  // what was asked before must not start the robot after it
    if (stands && !running) {
        if (!FEELBERT_CALIBRATED) return "run `feelbert calibrate --serial`, and export again";
        feelbert_init(&controller);
        running = true;
        last_tick = micros() - PERIOD;
    }
    return running ? request(&controller) : "the servos are off: say stand";
}

const char *obey(const char *line) {
    feelbert_real numbers[12];
    if (!has_servos) return "no PCA9685 answers at 0x40: check its wiring, and reset the board";
    if (strcmp(line, "off") == 0) {
        release();
    } else if (strncmp(line, "angles ", 7) == 0) {
        if (running) return "the robot is on its legs: say lie_down, and then off";
        if (!read_numbers(line + 7, numbers, 12)) return "angles takes twelve numbers";
        if (!drive(numbers)) return "the PCA9685 does not answer";
    } else if (strncmp(line, "walk ", 5) == 0) {
        command.vx = command.vy = command.yaw_rate = 0;
        if (!running) return "the servos are off: say stand";
        if (!read_numbers(line + 5, numbers, 3)) return "walk takes three numbers";
        command.vx = numbers[0], command.vy = numbers[1], command.yaw_rate = numbers[2];
        last_walk = micros();
    } else if (strncmp(line, "pose ", 5) == 0) {
        if (!running) return "the servos are off: say stand";
        if (!read_numbers(line + 5, numbers, 3)) return "pose takes three numbers";
        command.height_offset = numbers[0], command.roll = numbers[1], command.pitch = numbers[2];
    } else {
        return make_request(line);
    }
    return NULL;
}

void take_lines() {
    static char line[160];
    static size_t length;
    for (int taken = 0; taken < 64 && Serial.available() > 0; taken++) {
        const char letter = (char)Serial.read();
        if (letter != '\n' && letter != '\r') {
            if (length < sizeof line) line[length++] = letter;
        } else if (length > 0) {
            const char *refusal = "that line is too long";
            if (length < sizeof line) {
                while (length > 0 && line[length - 1] == ' ') length--;
                line[length] = '\0';
                refusal = obey(line);
            }
            say(refusal ? "refused: " : "ok", refusal ? refusal : "");
            length = 0;
        }
    }
}

void report(const feelbert_result *result) {
    static char last_reason[FEELBERT_TEXT_SIZE], text[FEELBERT_TEXT_SIZE];
    static uint32_t told[32];
    if (strcmp(feelbert_reason(result, text, sizeof text), last_reason) != 0) {
        say(feelbert_state_name(result->state), ":");
        say("  ", strcpy(last_reason, text));
    }
    for (int bit = 0; bit < 32; bit++) {
        if ((result->warnings >> bit & 1) && is_due(&told[bit])) {
            say("warning: ", feelbert_warning(result, 1ul << bit, text, sizeof text));
        }
    }
}

void tick(uint32_t now) {
    static uint32_t told;
    feelbert_sensors sensors = feelbert_sensors();
    feelbert_real orientation[4], spin[3], force[3];
    if (has_imu) {  // mounted as the URDF's IMU link is
        const imu::Quaternion turn = bno.getQuat();
        imu::Vector<3> degrees = bno.getVector(Adafruit_BNO055::VECTOR_GYROSCOPE);
        imu::Vector<3> felt = bno.getVector(Adafruit_BNO055::VECTOR_ACCELEROMETER);
        orientation[0] = turn.x(), orientation[1] = turn.y(), orientation[2] = turn.z();
        orientation[3] = turn.w();
        for (int axis = 0; axis < 3; axis++) {
            spin[axis] = degrees[axis] * 0.01745329;
            force[axis] = felt[axis];
        }
        sensors.orientation = orientation;
        sensors.angular_velocity = spin;
        sensors.linear_acceleration = force;
    }
    if (now - last_walk > LAPSE) command.vx = command.vy = command.yaw_rate = 0;
    feelbert_result result;
    feelbert_step(&controller, &command, &sensors, (feelbert_real)(now - last_tick) / 1000000, &result);
    last_tick = now;
    if (result.started && !drive(result.position)) {
        feelbert_stop(&controller);  // or the legs would jump when it answers again
        if (is_due(&told)) say("the PCA9685 does not answer, so the robot is stopped", "");
    }
    report(&result);
}

void setup() {
    Serial.begin(115200);
    has_servos = servos.begin();
    if (has_servos) {
        release();
        servos.setOscillatorFrequency(25000000);
        servos.setPWMFreq(PULSES);
    }
    has_imu = bno.begin(OPERATION_MODE_IMUPLUS);  // without the compass, which motors disturb
    Wire.setClock(400000);
    say(feelbert_id(), has_imu ? ", with an IMU" : ", without an IMU");
    if (!has_servos) say(obey(""), "");
}

void loop() {
    take_lines();
    const uint32_t now = micros();
    if (running && now - last_tick >= PERIOD) tick(now);
    speak();
}
