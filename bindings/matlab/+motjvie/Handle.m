classdef (Hidden) Handle < handle
    %HANDLE The owner of one object of the library.
    %   The object is freed by delete, or when its last variable is cleared. It cannot be saved in a MAT-file.

    properties (Hidden, Transient, SetAccess = protected)
        Id = uint64(0)
    end

    methods

        function delete(obj)
            %DELETE Free the library's object now.
            if obj.Id ~= 0
                obj.run('delete');
            end
        end

    end

    methods (Access = protected)

        function varargout = run(obj, command, varargin)
            % Runs a command of the MEX file on this object.
            varargout = cell(1, nargout);
            [varargout{:}] = motjvie.internal.call(command, obj, varargin{:});
        end

    end
end
