/* Read after the prelude: more of what gcc provides. A saved run of format 1 was compiled without it. */
#define __SCHAR_MAX__ 127
#define __SHRT_MAX__ 32767
#define __LONG_LONG_MAX__ 9223372036854775807LL
#define __SIZEOF_SHORT__ 2
#define __SIZEOF_LONG_LONG__ 8
#define __SIZEOF_SIZE_T__ 8
#define __SIZEOF_FLOAT__ 4
#define __SIZEOF_DOUBLE__ 8
#define __SIZE_TYPE__ unsigned long
#define __PTRDIFF_TYPE__ long
#define __WCHAR_TYPE__ int
#define __INTPTR_TYPE__ long
#define __UINTPTR_TYPE__ unsigned long
#define __INT32_TYPE__ int
#define __UINT32_TYPE__ unsigned
#define __INT64_TYPE__ long
#define __UINT64_TYPE__ unsigned long

/* An editor's completion offers glibc's inner name for pid_t. */
typedef int __pid_t;

/* As in <stdarg.h>. */
typedef char *__builtin_va_list;
typedef char *__gnuc_va_list;
#define __builtin_va_size(type) ((sizeof(type) + 7) / 8 * 8)
#define __builtin_va_start(list, last) ((void)((list) = __builtin_va_slots()))
#define __builtin_va_arg(list, type) (*(__typeof__(type) *)(((list) += __builtin_va_size(type)) - __builtin_va_size(type)))
#define __builtin_va_copy(to, from) ((void)((to) = (from)))
#define __builtin_va_end(list) ((void)0)

#undef __builtin_types_compatible_p
#define __builtin_types_compatible_p(a, b) _Generic((a const volatile *)0, b const volatile *: 1, default: 0)
