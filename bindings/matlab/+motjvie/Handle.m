classdef (Hidden) Handle < handle
    % HANDLE The owner of one object of the library.
    %   The object is freed by delete, or when its last variable is cleared. It cannot be saved in a MAT-file
    %   or sent to a parallel worker. A constructor without arguments makes an empty one, as arrays of objects need.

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

        function own(obj, id)
            % Takes over an object that the MEX file has made.
            obj.Id = id;
            obj.readProperties();
        end

        function readProperties(~)
            % A subclass asks the library here for what never changes.
        end

        function configure(obj, pairs, names)
            % Sets properties from name-value pairs, in the order given.
            unset = [names; cell(size(names))];
            [option, order] = motjvie.internal.options(pairs, unset{:});
            for name = order
                obj.(name{1}) = option.(name{1});
            end
        end

        function varargout = invoke(obj, command, varargin)
            % Runs a command of the MEX file on this object.
            varargout = cell(1, nargout);
            [varargout{:}] = motjvie.internal.call(command, obj, varargin{:});
        end

    end
end
