// Replays a tape: the tuning, a state, and then for each event a request, or 0 and the inputs of a tick.
// Or it is CLOUD, with the origin, age, number and points of one.
// It writes the answer to each request, and the outputs of each tick.
#include <stdio.h>

#include "tick.h"

enum { CLOUD = 100, MOST_POINTS = 4096 };

static Sight sight;

static bool see(State *state) {
    static real points[3 * MOST_POINTS];
    real head[5];
    if (fread(head, sizeof head, 1, stdin) != 1 || head[4] > MOST_POINTS) return false;
    size_t count = (size_t)head[4];
    if (fread(points, 3 * sizeof(real), count, stdin) != count) return false;
    sight.origin = (Vec3){head[0], head[1], head[2]};
    feelbert_add_cloud(state, &sight, points, (int)count, head[3]);
    return true;
}

int main(void) {
    static State state;
    static Tuning tuning;
    int asked;
    if (fread(&tuning, sizeof tuning, 1, stdin) != 1) return 1;
    if (fread(&state, sizeof state, 1, stdin) != 1) return 1;
    while (fread(&asked, sizeof asked, 1, stdin) == 1) {
        if (asked == CLOUD) {
            if (!see(&state)) return 1;
            continue;
        }
        if (asked != 0) {
            int answer = feelbert_request(&state, asked);
            fwrite(&answer, sizeof answer, 1, stdout);
            continue;
        }
        if (fread(&state.inputs, sizeof state.inputs, 1, stdin) != 1) return 1;
        if (sight.grid.cell > 0.0) feelbert_look(&tuning, &state, &sight);
        feelbert_tick(&tuning, &state);
        fwrite(&state.outputs, sizeof state.outputs, 1, stdout);
    }
    return 0;
}
