classdef Fit < motjvie.Handle
    % FIT The damped oscillations in a time series.
    %   fit = motjvie.Fit(series, timeStep) fits free ringing. The series is a vector, or channels x samples whose
    %   channels share their poles. The option Band, [0 Inf] by default, limits the frequencies in Hz. A solver's
    %   fitResonances returns a Fit too.
    %
    %   These properties have a column for each resonance, by rising frequency:
    %     Frequency      in Hz
    %     Q              the quality factor
    %     Amplitude      over all channels, at the first fitted sample
    %     Amplitudes     each channel's complex a, where x(t) = real(a exp(-i omega (t - Start)))
    %     RelativeError  the estimated error of the complex frequency
    %     Flags          a structure of the reasons to doubt it
    %   Residual is the model's relative misfit, and Note says why the fit is empty or doubtful.
    %
    %   values = fit.transform(start, frequencies) completes the spectrum of a series that was cut short.
    %
    %   See also motjvie.Solver, motjvie.windowedSpectrum.

    properties (SetAccess = private)
        Frequency % In Hz.
        Q % The quality factors.
        Amplitude % Over all channels, at the first fitted sample.
        Amplitudes % Complex, channels x resonances.
        RelativeError % Of each complex frequency, as estimated.
        Flags % A structure with a logical row for each reason to doubt a resonance.
        Start % The time of the first fitted sample: on the solver's clock, or 0 for a series.
        Residual % The relative misfit of the model; 1 if nothing was fitted.
        Note % Why the fit is empty or doubtful, or an empty text.
    end

    methods

        function obj = Fit(series, timeStep, varargin)
            % A solver passes the id of a fit of three channels, and raises the warning itself.
            isFromSolver = nargin == 1 && isa(series, 'uint64') && isscalar(series);
            if nargin == 0
                return
            elseif isFromSolver
                obj.Id = series;
                channels = 3;
            else
                motjvie.internal.given(nargin, 'series', 'timeStep');
                option = motjvie.internal.options(varargin, 'Band', [0 Inf]);
                [id, channels] = motjvie.internal.call('fit_create', series, timeStep, option.Band);
                obj.Id = id;
            end
            [found, pairs, residual, note, start, flags] = obj.invoke('fit_read', channels);
            obj.Frequency = found(1, :);
            obj.Q = found(2, :);
            obj.Amplitude = found(3, :);
            obj.RelativeError = found(4, :);
            obj.Amplitudes = motjvie.internal.fromPairs(pairs, [channels, size(found, 2)]);
            obj.Residual = residual;
            obj.Note = note;
            obj.Start = start;
            obj.Flags = flags;
            if ~isFromSolver && ~isempty(note)
                warning('motjvie:doubtfulFit', '%s', note);
            end
        end

        function values = transform(obj, start, frequencies)
            % TRANSFORM The model's Fourier sum, as complex channels x numel(frequencies).
            %   It covers the samples from start seconds after the first one to infinity.
            motjvie.internal.given(nargin - 1, 'start', 'frequencies');
            channels = size(obj.Amplitudes, 1);
            pairs = obj.invoke('fit_get_transform', channels, start, frequencies);
            values = motjvie.internal.fromPairs(pairs, [channels, numel(frequencies)]);
        end

    end
end
