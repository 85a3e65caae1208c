// Shows that this board computes what Feelbert's Python does, and how long a tick takes on it.
// Open the serial monitor at 115200 baud. No motor moves.

#include <feelbert.h>

#include "replay.h"

static unsigned long microseconds() { return micros(); }

void setup() { Serial.begin(115200); }

void loop() {
    const replay_report report = replay(microseconds);
    const unsigned long period = 1000000ul / FEELBERT_RATE;
    Serial.println(feelbert_id());
    Serial.print("worst tick ");
    Serial.print(report.worst_time);
    Serial.print(" us, mean ");
    Serial.print(report.mean_time);
    Serial.print(" us, of a period of ");
    Serial.print(period);
    Serial.println(" us");
    if (report.failure) {
        Serial.print("FAILED: ");
        Serial.println(report.failure);
    } else if (report.worst_time > period / 2) {
        Serial.println("TOO SLOW: export it with --float, or with a lower `rate`");
    } else {
        Serial.println("PASSED");
    }
    delay(3000);
}
