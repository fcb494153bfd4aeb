// check: => deadlock-free=holds assertions=holds outcomes(first)=1,9
#include <assert.h>
#include <errno.h>
#include <mqueue.h>
#include <unistd.h>
unsigned first;
int main(void) {
    char text[4];
    mqd_t queue = mq_open("/jobs", O_CREAT | O_RDWR, 0600, &(struct mq_attr){0, 2, sizeof text});
    if (fork() == 0)
        return mq_send(queue, "low", 4, 1) + mq_send(queue, "hi", 3, 9);
    assert(mq_receive(queue, text, 2, NULL) == -1 && errno == EMSGSIZE);
    assert(mq_receive(queue, text, sizeof text, &first) + mq_receive(queue, text, sizeof text, NULL) == 7);
    assert(mq_receive(mq_open("/jobs", O_RDONLY | O_NONBLOCK), text, sizeof text, NULL) == -1 && errno == EAGAIN);
}
