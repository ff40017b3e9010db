classdef (Hidden) Handle < handle
    % HANDLE The owner of one object of the library.
    %   The object is freed by delete, or when its last variable is cleared. It cannot be saved in a MAT-file.

    % In all subclasses, whatever is used after construction is Hidden but not private. Octave reloads a class after
    % `clear functions` or `clear all`, and then denies the objects that live on access to their own private members.
    properties (Hidden, Transient, SetAccess = protected)
        Id = uint64(0)
    end

    methods

        function delete(obj)
            % DELETE Free the library's object now.
            if obj.Id ~= 0
                motjvie.gateway('delete', obj.Id);
            end
        end

    end

    methods (Hidden)

        function varargout = run(obj, command, varargin)
            % Runs a command of the MEX file on this object.
            varargout = cell(1, nargout);
            [varargout{:}] = motjvie.internal.call(command, obj, varargin{:});
        end

    end
end
