/* Read before every file: what gcc itself provides. */
int __predefined_declarator;

#define __MOLINETE__ 1
#define __GNUC__ 12
#define __GNUC_MINOR__ 2
#define __linux 1
#define __linux__ 1
#define __gnu_linux__ 1
#define __unix 1
#define __amd64__ 1
#define __unix__ 1
#define __x86_64__ 1
#define __LP64__ 1
#define __GLIBC__ 2
#define _REENTRANT 1
#define __CHAR_BIT__ 8
#define __INT_MAX__ 2147483647
#define __LONG_MAX__ 9223372036854775807L
#define __SIZEOF_INT__ 4
#define __SIZEOF_LONG__ 8
#define __SIZEOF_POINTER__ 8
#define __BYTE_ORDER__ 1234
#define __ORDER_LITTLE_ENDIAN__ 1234
#define __ORDER_BIG_ENDIAN__ 4321
#define __STDC_HOSTED__ 1
#define __STDC_VERSION__ 201710L
#define __extension__
#define __FUNCTION__ __func__
#define __PRETTY_FUNCTION__ __func__

#define __ATOMIC_RELAXED 0
#define __ATOMIC_CONSUME 1
#define __ATOMIC_ACQUIRE 2
#define __ATOMIC_RELEASE 3
#define __ATOMIC_ACQ_REL 4
#define __ATOMIC_SEQ_CST 5

#define __builtin_offsetof(type, member) ((unsigned long)&((type *)0)->member)
#define __builtin_types_compatible_p(a, b) _Generic((a *)0, b *: 1, default: 0)
