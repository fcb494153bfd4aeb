/* Markers: steps, but neither memory accesses, fences nor compiler barriers. */
void cs_request(void);
void cs_enter(int);
void cs_share(int);
void cs_leave(int);
void cs_limit(int, int);
void noncritical(void);
int choose(int);
void possible(int, const char *);
void show(const char *, int);

/* The hardware's instructions. */
void mfence(void);
int test_and_set(volatile int *);
int exchange(volatile int *, int);
int compare_and_swap(volatile int *, int, int);
int fetch_and_add(volatile int *, int);
int load_linked(volatile int *);
int store_conditional(volatile int *, int);
void disable_interrupts(void);
void enable_interrupts(void);

/* The kernel's services. */
int thread_id(void);
void set_priority(int);
void park(void);
void setpark(void);
void unpark(int);
void futex_wait(volatile int *, int);
void futex_wake(volatile int *);
