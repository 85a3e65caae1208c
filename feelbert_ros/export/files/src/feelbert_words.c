// A result's codes, in words. A program that never asks for them does not link them.

#include "feelbert.h"

// In a sentence, these bytes stand for what the result's details fill in.
enum { BAD_JOINT = 1, FAILED_JOINT, MISTAKE, READING_RATE };

@SENTENCES@

static size_t append(char *text, size_t size, size_t length, const char *more) {
    while (*more && length + 1 < size) text[length++] = *more++;
    return length;
}

static char *filled(const feelbert_result *result, const char *sentence, char *text, size_t size) {
    size_t length = 0;
    for (; *sentence; sentence++) {
        char own[12] = {0};
        const char *part = own;
        if (*sentence == BAD_JOINT) {
            part = feelbert_joint_name(result->details.bad_joint);
        } else if (*sentence == FAILED_JOINT) {
            part = feelbert_joint_name(result->details.failed_joint);
        } else if (*sentence == MISTAKE) {
            part = mistake(result->details.imu_mistake);
        } else if (*sentence == READING_RATE) {
            unsigned left = (unsigned)result->details.reading_rate;
            int place = 11;
            do own[--place] = (char)('0' + left % 10); while (left /= 10);
            part = own + place;
        } else {
            own[0] = *sentence;
        }
        length = append(text, size, length, part);
    }
    if (size > 0) text[length] = '\0';
    return text;
}

char *feelbert_reason(const feelbert_result *result, char *text, size_t size) {
    const char *sentence = cause(result->details.cause);
    if (!*sentence && result->state == FEELBERT_STANDING) sentence = held_by(result->warnings);
    return filled(result, *sentence ? sentence : usual_reason(result->details.mode), text, size);
}

char *feelbert_warning(const feelbert_result *result, unsigned long bit, char *text, size_t size) {
    return filled(result, warning(result->warnings & bit), text, size);
}
