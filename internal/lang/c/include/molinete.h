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

/* Every name below begins with mol_ or MOL_, so that it cannot clash with a program's own. */

/* Monitors. */
typedef struct { int __state[2]; } mol_monitor_t;
typedef struct { void *__monitor; } mol_cond_t;
#define MOL_MESA 1
#define MOL_HOARE 2
void mol_monitor_init(mol_monitor_t *, int);
void mol_enter(mol_monitor_t *);
void mol_leave(mol_monitor_t *);
void mol_wait(mol_cond_t *, mol_monitor_t *);
void mol_signal(mol_cond_t *, mol_monitor_t *);
void mol_broadcast(mol_cond_t *, mol_monitor_t *);

/* Mailboxes. */
typedef struct { int __state[18]; } mol_mailbox_t;
void mol_mailbox_init(mol_mailbox_t *, int);
void mol_put(mol_mailbox_t *, int);
int mol_get(mol_mailbox_t *);
int mol_try_put(mol_mailbox_t *, int);
int mol_try_get(mol_mailbox_t *, int *);

/* Messages addressed to a thread. */
#define MOL_ANYONE (-1)
void mol_send(int, int);
void mol_post(int, int);
int mol_receive(int);
int mol_try_receive(int, int *);

/* Timed steps. */
void mol_deadline(int);
void mol_pause(int);

/* Registers whose reads and writes take time. */
typedef struct { int __state[4]; } mol_register_t;
#define MOL_SAFE 1
#define MOL_REGULAR 2
#define MOL_ATOMIC 3
void mol_register_init(mol_register_t *, int, int);
int mol_read(mol_register_t *);
void mol_write(mol_register_t *, int);

/* A queue whose operations are one step each. */
typedef struct { int __state[18]; } mol_queue_t;
#define MOL_EMPTY (-1)
void mol_enqueue(mol_queue_t *, int);
int mol_dequeue(mol_queue_t *);
