classdef (Hidden) DatasetBase < motjvie.Handle
    % Generated from the C headers by bindings/generator; `make headers` rewrites it.

    methods

        function result = names(obj)
            % NAMES The names of its entries, separated by spaces.
            result = obj.invoke('dataset_get_names');
        end

        function result = text(obj, name)
            % TEXT An entry's text. A list of texts has one on each line.
            motjvie.internal.given(nargin - 1, 'name');
            result = obj.invoke('dataset_get_text', name);
        end

    end
end
