classdef (Hidden) SolverBase < motjvie.Handle
    % Generated from the C headers by bindings/generator; `make headers` rewrites it.

    methods

        function saveNpy(obj, quantity, path)
            % SAVENPY Saves a quantity ('current', 'sampledCurrent', 'field') as a .npy array indexed [x, y, z,
            %   component].
            motjvie.internal.given(nargin - 1, 'quantity', 'path');
            obj.invoke('solver_save_npy', quantity, path);
        end

        function saveCheckpoint(obj, path)
            % SAVECHECKPOINT Writes all state to a file. An earlier file of that name stays whole until the new one is
            %   complete.
            motjvie.internal.given(nargin - 1, 'path');
            obj.invoke('solver_save_checkpoint', path);
        end

    end
end
