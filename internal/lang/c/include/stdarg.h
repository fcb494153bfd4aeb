/* The variadic arguments of a call lie in a row of 8-byte slots. A struct takes as many as it needs. */
typedef char *va_list;

#define __va_size(type) ((sizeof(type) + 7) / 8 * 8)
#define va_start(list, last) ((void)((list) = __builtin_va_slots()))
#define va_arg(list, type) (*(__typeof__(type) *)(((list) += __va_size(type)) - __va_size(type)))
#define va_copy(to, from) ((void)((to) = (from)))
#define va_end(list) ((void)0)
