_Thread_local int __errno;
