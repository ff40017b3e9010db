classdef (Hidden) Dataset < motjvie.DatasetBase
    % DATASET Named arrays on their way from the library into a structure.
end
