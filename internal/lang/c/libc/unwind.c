/* What runs when a thread ends: its clean-up handlers, and then the destructors of its keys. */
#include <errno.h>
#include <pthread.h>

#define KEYS 32
#define DESTRUCTOR_ROUNDS 4

int __once_begin(pthread_once_t *);
void __once_end(pthread_once_t *);
int __cancel(pthread_t, void (*)(pthread_mutex_t *));

/* The machine calls this, if it is set, before the thread ends. */
_Thread_local void (*__at_thread_exit)(void);

static _Thread_local struct __cleanup *innermost;
static _Thread_local void (*destroy_own_values)(void);
static _Thread_local void *values[KEYS];
static void (*destructors[KEYS])(void *);
static unsigned keys;

static void unwind(void) {
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    while (innermost)
        __pop_cleanup(1);
    if (destroy_own_values)
        destroy_own_values();
}

void __push_cleanup(struct __cleanup *cleanup, void (*run)(void *), void *argument) {
    *cleanup = (struct __cleanup){run, argument, innermost};
    innermost = cleanup;
    __at_thread_exit = unwind;
}

void __pop_cleanup(int execute) {
    struct __cleanup *cleanup = innermost;
    innermost = cleanup->__outer;
    if (execute)
        cleanup->__run(cleanup->__argument);
}

/* The machine diverts a cancelled thread here, with the mutex of its condition wait if it was in one. */
static void cancelled(pthread_mutex_t *mutex) {
    if (mutex)
        pthread_mutex_lock(mutex);
    pthread_exit(PTHREAD_CANCELED);
}

int pthread_cancel(pthread_t thread) { return __cancel(thread, cancelled); }

static void destroy_values(void) {
    for (int i = 0; i < KEYS * DESTRUCTOR_ROUNDS; i++) {
        void *value = values[i % KEYS];
        void (*destroy)(void *) = value ? __atomic_load_n(&destructors[i % KEYS], __ATOMIC_ACQUIRE) : NULL;
        values[i % KEYS] = NULL;
        if (destroy)
            destroy(value);
    }
}

int pthread_key_create(pthread_key_t *key, void (*destroy)(void *)) {
    unsigned next = __sync_fetch_and_add(&keys, 1);
    if (next >= KEYS)
        return EAGAIN;
    __atomic_store_n(&destructors[next], destroy, __ATOMIC_SEQ_CST);
    *key = next;
    return 0;
}

int pthread_key_delete(pthread_key_t key) {
    if (key >= KEYS)
        return EINVAL;
    __atomic_store_n(&destructors[key], NULL, __ATOMIC_SEQ_CST);
    return 0;
}

int pthread_setspecific(pthread_key_t key, const void *value) {
    if (key >= KEYS)
        return EINVAL;
    values[key] = (void *)value;
    destroy_own_values = destroy_values;
    __at_thread_exit = unwind;
    return 0;
}

void *pthread_getspecific(pthread_key_t key) { return key < KEYS ? values[key] : NULL; }

int pthread_once(pthread_once_t *once, void (*run)(void)) {
    if (__once_begin(once)) {
        run();
        __once_end(once);
    }
    return 0;
}
