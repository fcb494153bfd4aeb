#include <stdatomic.h>
#include <stdio.h>

atomic_int counter = ATOMIC_VAR_INIT(5);
_Atomic unsigned char small = 250;
_Atomic double real = 1;
_Atomic(int *) cursor;
atomic_flag flag = ATOMIC_FLAG_INIT;
int plain = 12, cells[4] = { 1, 2, 3, 4 };
long wide;

#define SHOW(x) printf("%s = %ld\n", #x, (long)(x))

int main(void) {
    SHOW(counter++); SHOW(--counter); SHOW(counter += 10); SHOW(counter *= 3); SHOW(counter >>= 1); SHOW(counter ^= 7);
    SHOW(small += 10); SHOW(small--); SHOW(counter -= 1.5);
    SHOW(real += 2.5); SHOW(real++); SHOW(real * 2);
    cursor = cells;
    SHOW(*++cursor); SHOW(*(cursor += 2));
    SHOW(atomic_fetch_add(&counter, 2)); SHOW(atomic_fetch_sub_explicit(&counter, 1, memory_order_relaxed));
    SHOW(atomic_fetch_or(&counter, 64)); SHOW(atomic_fetch_and(&counter, 77)); SHOW(atomic_exchange(&counter, -3));
    int expected = 0;
    SHOW(atomic_compare_exchange_strong(&counter, &expected, 1)); SHOW(expected);
    SHOW(atomic_compare_exchange_strong(&counter, &expected, 1)); SHOW(atomic_load(&counter));
    atomic_store_explicit(&counter, 9, memory_order_release);
    atomic_thread_fence(memory_order_seq_cst);
    SHOW(atomic_load_explicit(&counter, memory_order_acquire));
    SHOW(atomic_flag_test_and_set(&flag)); SHOW(atomic_flag_test_and_set(&flag));
    atomic_flag_clear(&flag);
    SHOW(atomic_flag_test_and_set(&flag));
    SHOW(__sync_fetch_and_add(&plain, 3)); SHOW(__sync_sub_and_fetch(&plain, 1)); SHOW(__sync_nand_and_fetch(&plain, 6));
    SHOW(__sync_val_compare_and_swap(&plain, -7, 2)); SHOW(__sync_bool_compare_and_swap(&plain, 3, 4));
    SHOW(__sync_bool_compare_and_swap(&plain, 2, 4)); SHOW(__sync_lock_test_and_set(&plain, 1));
    __sync_lock_release(&plain);
    __sync_synchronize();
    SHOW(__atomic_add_fetch(&wide, 1L << 40, __ATOMIC_SEQ_CST)); SHOW(__atomic_fetch_xor(&plain, 5, __ATOMIC_ACQ_REL));
    int value = 8, old;
    __atomic_exchange(&plain, &value, &old, __ATOMIC_SEQ_CST);
    __atomic_load(&plain, &value, __ATOMIC_RELAXED);
    SHOW(old * 100 + value);
    SHOW(__builtin_expect(plain == 8, 1));
}
