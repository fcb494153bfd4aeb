/* OpenMP is left out, but for its stopwatch. */
double omp_get_wtime(void);
