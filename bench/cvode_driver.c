/* The fluid model of a workload from workloads.py, solved by SUNDIALS CVODE at the tolerances
 * that Sluice uses by default. Prints JSON in the form that scipy_baseline.py does.
 *
 *   cvode_driver FOLDER END {adams|gmres|klu}
 *
 * adams  Adams with fixed-point iteration, for a problem that is not stiff
 * gmres  BDF with GMRES, the analytic Jacobian and a Gauss-Seidel preconditioner
 * klu    BDF with the sparse direct solver KLU and the analytic Jacobian
 */
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunmatrix/sunmatrix_sparse.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>
#include <time.h>

enum { POINTS = 11, SHOWN = 20 };

typedef struct {
  int to, from;
  double gain, loss;
} Edge;

/* Each row holds its edges and an empty diagonal entry, in the order of their sources. */
static int n, entries, *start, *diagonal;
static Edge *edges;
static double *arrivals, *service, *busy, *values;

static int by_row(const void *left, const void *right) {
  const Edge *a = left, *b = right;
  return a->to != b->to ? a->to - b->to : a->from - b->from;
}

static FILE *open_table(const char *folder, const char *name, int *rows) {
  char line[4096];
  snprintf(line, sizeof line, "%s/%s", folder, name);
  FILE *file = fopen(line, "r");
  if (!file) {
    perror(line);
    exit(2);
  }
  for (*rows = -1; fgets(line, sizeof line, file);) ++*rows;
  rewind(file);
  if (!fgets(line, sizeof line, file)) exit(2);
  return file;
}

static double *read_model(const char *folder) {
  FILE *file = open_table(folder, "queues.csv", &n);
  double *initial = calloc(n, sizeof(double));
  arrivals = calloc(n, sizeof(double));
  service = calloc(n, sizeof(double));
  busy = calloc(n, sizeof(double));
  for (int i = 0; i < n; i++)
    if (fscanf(file, " q%*d,%lf,%lf,%lf", arrivals + i, service + i, initial + i) != 3) exit(2);
  int routes;
  file = open_table(folder, "routes.csv", &routes);
  entries = routes + n;
  edges = calloc(entries, sizeof(Edge));
  for (Edge *edge = edges; edge < edges + routes; edge++) {
    char kind[16];
    double p;
    if (fscanf(file, " q%d,q%d,%lf,%15s", &edge->from, &edge->to, &p, kind) != 4) exit(2);
    *(kind[0] == 's' ? &edge->loss : &edge->gain) = p * service[edge->from];
  }
  for (int i = 0; i < n; i++) edges[routes + i] = (Edge){i, i, 0, 0};
  qsort(edges, entries, sizeof(Edge), by_row);
  start = calloc(n + 1, sizeof(int));
  diagonal = calloc(n, sizeof(int));
  values = calloc(entries, sizeof(double));
  for (int k = 0; k < entries; k++) {
    start[edges[k].to + 1] = k + 1;
    if (edges[k].to == edges[k].from) diagonal[edges[k].to] = k;
  }
  return initial;
}

static int drift(double t, N_Vector y, N_Vector slope, void *data) {
  const double *restrict x = N_VGetArrayPointer(y);
  double *restrict out = N_VGetArrayPointer(slope);
  for (int i = 0; i < n; i++) busy[i] = x[i] / (1 + x[i]);
  for (int i = 0; i < n; i++) out[i] = arrivals[i] - service[i] * busy[i];
  for (const Edge *edge = edges; edge < edges + entries; edge++)
    out[edge->to] += (edge->gain - edge->loss * busy[edge->to]) * busy[edge->from];
  return 0;
}

static void fill_jacobian(N_Vector y, double *out) {
  const double *x = N_VGetArrayPointer(y);
  for (int i = 0; i < n; i++) busy[i] = x[i] / (1 + x[i]);
  for (int i = 0; i < n; i++) {
    double leaving = service[i];
    for (int k = start[i]; k < start[i + 1]; k++) {
      double idle = 1 - busy[edges[k].from];
      out[k] = (edges[k].gain - edges[k].loss * busy[i]) * idle * idle;
      leaving += edges[k].loss * busy[edges[k].from];
    }
    out[diagonal[i]] = -leaving * (1 - busy[i]) * (1 - busy[i]);
  }
}

static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix matrix, void *data, N_Vector a,
                    N_Vector b, N_Vector c) {
  for (int i = 0; i <= n; i++) SUNSparseMatrix_IndexPointers(matrix)[i] = start[i];
  for (int k = 0; k < entries; k++) SUNSparseMatrix_IndexValues(matrix)[k] = edges[k].from;
  fill_jacobian(y, SUNSparseMatrix_Data(matrix));
  return 0;
}

static int prepare_product(double t, N_Vector y, N_Vector f, void *data) {
  fill_jacobian(y, values);
  return 0;
}

static int product(N_Vector v, N_Vector result, double t, N_Vector y, N_Vector f, void *data,
                   N_Vector spare) {
  const double *in = N_VGetArrayPointer(v);
  double *out = N_VGetArrayPointer(result);
  for (int i = 0; i < n; i++) {
    double sum = 0;
    for (int k = start[i]; k < start[i + 1]; k++) sum += values[k] * in[edges[k].from];
    out[i] = sum;
  }
  return 0;
}

static int precondition(double t, N_Vector y, N_Vector f, N_Vector r, N_Vector z, double gamma,
                        double delta, int side, void *data) {
  const double *in = N_VGetArrayPointer(r);
  double *out = N_VGetArrayPointer(z);
  for (int i = 0; i < n; i++) {
    double sum = 0;
    for (int k = start[i]; k < diagonal[i]; k++) sum += values[k] * out[edges[k].from];
    out[i] = (in[i] + gamma * sum) / (1 - gamma * values[diagonal[i]]);
  }
  return 0;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
  if (count != 4) return fputs("usage: cvode_driver FOLDER END {adams|gmres|klu}\n", stderr), 2;
  double *initial = read_model(arguments[1]), end = atof(arguments[2]), shown[SHOWN][POINTS];
  const char *setting = arguments[3];
  double began = now(), reached;
  SUNContext context;
  SUNContext_Create(NULL, &context);
  N_Vector y = N_VMake_Serial(n, initial, context);
  N_VEnableFusedOps_Serial(y, SUNTRUE);
  void *solver = CVodeCreate(strcmp(setting, "adams") ? CV_BDF : CV_ADAMS, context);
  CVodeInit(solver, drift, 0, y);
  CVodeSStolerances(solver, 1e-6, 1e-9);
  CVodeSetMaxNumSteps(solver, 1000000);
  if (!strcmp(setting, "adams")) {
    CVodeSetNonlinearSolver(solver, SUNNonlinSol_FixedPoint(y, 0, context));
  } else if (!strcmp(setting, "gmres")) {
    CVodeSetLinearSolver(solver, SUNLinSol_SPGMR(y, SUN_PREC_LEFT, 0, context), NULL);
    CVodeSetJacTimes(solver, prepare_product, product);
    CVodeSetPreconditioner(solver, NULL, precondition);
  } else {
    SUNMatrix matrix = SUNSparseMatrix(n, n, entries, CSR_MAT, context);
    CVodeSetLinearSolver(solver, SUNLinSol_KLU(y, matrix, context), matrix);
    CVodeSetJacFn(solver, jacobian);
  }
  for (int point = 0; point < POINTS; point++) {
    if (point > 0 && CVode(solver, end * point / (POINTS - 1), y, &reached, CV_NORMAL) < 0) return 1;
    for (int i = 0; i < SHOWN; i++) shown[i][point] = initial[i];
  }
  long steps;
  CVodeGetNumSteps(solver, &steps);
  printf("{\"seconds\": %g, \"steps\": %ld, \"first_queues\": [", now() - began, steps);
  for (int i = 0; i < SHOWN; i++)
    for (int point = 0; point < POINTS; point++)
      printf("%s%.12g", point ? "," : i ? "],[" : "[", shown[i][point]);
  puts("]]}");
  return 0;
}
