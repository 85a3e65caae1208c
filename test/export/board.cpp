// A board that a test runs: stand-ins for what the `servos` sketch uses of Arduino and Adafruit.

#include <cstdint>
#include <string>
#include <utility>

extern "C" {
int counts[16], servos_answer = 1, imu_answers, writes;
double imu_reading[10];  // w, x, y, z; degrees a second; and m/s²
}

static uint32_t time_now = 4290000000u;  // which soon wraps round
static std::string typed, said;

uint32_t micros() { return time_now; }
uint32_t millis() { return time_now / 1000; }

struct {
    void begin(long) {}
    int available() { return (int)typed.size(); }
    int read() { return std::exchange(typed, typed.substr(1))[0]; }
    int availableForWrite() { return 11; }  // a millisecond's worth
    size_t write(const uint8_t *bytes, size_t size) { return said.append((const char *)bytes, size), size; }
} Serial;

struct {
    void setClock(uint32_t) {}
} Wire;

struct Adafruit_PWMServoDriver {
    bool begin() { return servos_answer; }
    void setOscillatorFrequency(uint32_t) {}
    void setPWMFreq(float) {}
    uint8_t setPWM(uint8_t channel, uint16_t on, uint16_t off) {
        if (servos_answer) counts[channel] = off == 4096 ? 0 : off - on, writes++;
        return !servos_answer;
    }
};

namespace imu {
struct Quaternion {
    double w() const { return imu_reading[0]; }
    double x() const { return imu_reading[1]; }
    double y() const { return imu_reading[2]; }
    double z() const { return imu_reading[3]; }
};
template <int N> struct Vector {
    double *numbers;
    double &operator[](int i) { return numbers[i]; }
};
}  // namespace imu

enum adafruit_bno055_opmode_t { OPERATION_MODE_IMUPLUS = 8 };

struct Adafruit_BNO055 {
    enum adafruit_vector_type_t { VECTOR_GYROSCOPE = 4, VECTOR_ACCELEROMETER = 7 };
    bool begin(adafruit_bno055_opmode_t) { return imu_answers; }
    imu::Quaternion getQuat() { return {}; }
    imu::Vector<3> getVector(adafruit_vector_type_t kind) { return {imu_reading + kind}; }
};

#include "servos.ino"

extern "C" void board_start() { setup(); }

// Returns what it has said meanwhile.
extern "C" const char *board_run(const char *text, int milliseconds) {
    typed += text;
    said.clear();
    for (int i = 0; i < milliseconds; i++) time_now += 1000, loop();
    return said.c_str();
}
