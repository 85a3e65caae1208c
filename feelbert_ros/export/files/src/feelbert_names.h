// With -DFEELBERT_NAME=dog, the linker knows `feelbert_step` as `dog_feelbert_step`.
#define FEELBERT_JOINED(one, other) one##_##other
#define FEELBERT_EXPANDED(one, other) FEELBERT_JOINED(one, other)
#define FEELBERT_OWN(function) FEELBERT_EXPANDED(FEELBERT_NAME, function)

@RENAMED@