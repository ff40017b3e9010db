/* Makes the arrays that the library writes its results into. */

#include "gateway.h"

void put(call *c, int i, mxArray *array) {
    /* MATLAB frees an array that is not returned when the call ends. */
    if (i < c->output_count) c->outputs[i] = array;
}

double *put_matrix(call *c, int i, size_t rows, size_t columns) {
    mxArray *array = mxCreateDoubleMatrix((mwSize)rows, (mwSize)columns, mxREAL);
    put(c, i, array);
    return mxGetPr(array);
}

double *put_scalar(call *c, int i) { return put_matrix(c, i, 1, 1); }

char *put_text(call *c, int i, size_t needed) {
    mxArray *array = mxCreateNumericMatrix(1, (mwSize)needed, mxUINT8_CLASS, mxREAL);
    put(c, i, array);
    return mxGetData(array);
}

mxArray *new_structure(void) { return mxCreateStructMatrix(1, 1, 0, NULL); }

void add_field(mxArray *structure, const char *name, mxArray *value) {
    mxSetFieldByNumber(structure, 0, mxAddField(structure, name), value);
}
