/* What the compiler and the loader expect of a C runtime, for the libraries that we ship. Whoever
 * compiles the FMU's sources has a runtime, and does not get this file. */
#include "platform.h"

#ifdef _WIN32
int _fltused;

int DllMainCRTStartup(void *library, uint32_t reason, void *reserved) { return 1; }

/* The processor's string instructions move whole cache lines at a time. */
void *memcpy(void *to, const void *from, size_t size) {
    void *next = to;
    __asm__ volatile("rep movsb" : "+D"(next), "+S"(from), "+c"(size) : : "memory");
    return to;
}

void *memset(void *to, int value, size_t size) {
    void *next = to;
    __asm__ volatile("rep stosb" : "+D"(next), "+c"(size) : "a"(value) : "memory");
    return to;
}

/* -ffreestanding keeps the compiler from turning these loops into calls to themselves. */
void *memmove(void *to, const void *from, size_t size) {
    if ((uintptr_t)to - (uintptr_t)from >= size) return memcpy(to, from, size);
    while (size--) ((char *)to)[size] = ((const char *)from)[size];
    return to;
}

int memcmp(const void *one, const void *other, size_t size) {
    for (const unsigned char *a = one, *b = other; size--; a++, b++)
        if (*a != *b) return *a - *b;
    return 0;
}

size_t strlen(const char *text) { return text_length(text); }

/* The stack probe. Windows grows a stack one page at a time, so a function with a larger frame
 * first has each page touched. The frame's size is in rax, and no register may change. */
__attribute__((naked)) void ___chkstk_ms(void) {
    __asm__("   push %rcx\n"
            "   xor %ecx, %ecx\n"
            "1: add $4096, %rcx\n"
            "   cmp %rax, %rcx\n"
            "   cmova %rax, %rcx\n"
            "   neg %rcx\n"
            "   testb %al, 16(%rsp, %rcx)\n"
            "   neg %rcx\n"
            "   cmp %rax, %rcx\n"
            "   jb 1b\n"
            "   pop %rcx\n"
            "   ret\n");
}
#endif
