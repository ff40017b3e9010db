function built = compileGateway(folder, includeDir, libraryDir, library, runtimePath)
    % Compiles the C files in a folder into a MEX file there.
    listing = dir(fullfile(folder, '*.c'));
    sources = fullfile(folder, {listing.name});
    built = fullfile(folder, ['gateway.' mexext()]);
    if ismac()
        runtimePath = strrep(runtimePath, '$ORIGIN', '@loader_path');
    end
    if ispc()
        [rpath, link] = deal('', fullfile(libraryDir, library));
    else
        % MATLAB's mex would expand $ORIGIN on its command line, so the compiler reads the path from a file.
        options = fullfile(folder, 'options');
        file = fopen(options, 'w');
        fprintf(file, '-Xlinker -rpath -Xlinker "%s"\n', strrep(strrep(runtimePath, '\', '\\'), '"', '\"'));
        fclose(file);
        [rpath, link] = deal([' ' quoted(['@' options])], '-lmotjvie');
    end

    if exist('OCTAVE_VERSION', 'builtin')
        % Arguments of mkoctfile pass through two shells, but these variables through just one.
        restoreIncludes = prepend('CPPFLAGS', ['-I' quoted(includeDir)]);
        restoreLinker = prepend('LDFLAGS', ['-L' quoted(libraryDir) rpath]);
        failed = mex('-o', built, sources{:}, link);
        clear restoreIncludes restoreLinker;
    else
        failed = mex('-outdir', folder, '-output', 'gateway', ['-I' includeDir], ['-L' libraryDir], ...
                     ['LDFLAGS=$LDFLAGS' rpath], sources{:}, link);
    end
    if failed
        error('motjvie:build', 'the MEX file did not compile; the compiler''s messages are above');
    end
end

function restore = prepend(variable, flags)
    before = getenv(variable);
    setenv(variable, [flags ' ' mkoctfile('-p', variable)]);
    restore = onCleanup(@() setenv(variable, before));
end

function text = quoted(text)
    if ispc()
        text = ['"' text '"'];
    else
        text = ['''' strrep(text, '''', '''\''''') ''''];
    end
end
