// Replays a tape: the tuning, a state, and then for each event a request, or 0 and the inputs of a tick.
// It writes the answer to each request, and the outputs of each tick.
#include <stdio.h>

#include "tick.h"

int main(void) {
    static State state;
    static Tuning tuning;
    int asked;
    if (fread(&tuning, sizeof tuning, 1, stdin) != 1) return 1;
    if (fread(&state, sizeof state, 1, stdin) != 1) return 1;
    while (fread(&asked, sizeof asked, 1, stdin) == 1) {
        if (asked != 0) {
            int answer = feelbert_request(&state, asked);
            fwrite(&answer, sizeof answer, 1, stdout);
            continue;
        }
        if (fread(&state.inputs, sizeof state.inputs, 1, stdin) != 1) return 1;
        feelbert_tick(&tuning, &state);
        fwrite(&state.outputs, sizeof state.outputs, 1, stdout);
    }
    return 0;
}
