/* Usage: host LIBRARY FUNCTION SCENE. A thread calls the function as the scene says, and exits. */

#include <assert.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { LAST_ROUND = 4 };

static bool (*function)(void);
static pthread_key_t key;
static bool in_every_round;
static bool has_finished;

static void destructor(void *value) {
    intptr_t round = (intptr_t)value;
    if (in_every_round || round == LAST_ROUND) assert(function());
    if (round == LAST_ROUND) has_finished = true;
    else assert(pthread_setspecific(key, (void *)(round + 1)) == 0);
}

static void *play(void *arguments) {
    char **argv = arguments;
    void *library = dlopen(argv[1], RTLD_NOW);
    assert(library);
    function = (bool (*)(void))dlsym(library, argv[2]);
    assert(function);
    if (strcmp(argv[3], "unload") == 0) {
        has_finished = function() && dlclose(library) == 0;
        return NULL;
    }
    in_every_round = strcmp(argv[3], "every-round") == 0;
    if (in_every_round) assert(function());
    assert(pthread_key_create(&key, destructor) == 0);
    assert(pthread_setspecific(key, (void *)1) == 0);
    return NULL;
}

int main(int argc, char **argv) {
    pthread_t thread;
    assert(argc == 4);
    assert(pthread_create(&thread, NULL, play, argv) == 0);
    assert(pthread_join(thread, NULL) == 0);
    return !has_finished;
}
